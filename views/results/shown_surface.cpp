#include "views/results/shown_surface.h"

#include "core/analysis/band_reading.h"
#include "views/figure/text.h"

#include <cmath>

namespace stipple {
namespace {

Scale scaleOf(const LagAxis& axis) {
    return {translated(axis.label), qt(axis.unit), padded({0, axis.lags.back()}, 0)};
}

std::size_t nearestOf(const std::vector<double>& lags, double lag) {
    return std::ranges::min_element(lags, {}, [&](double each) { return std::abs(each - lag); }) -
           lags.begin();
}

} // namespace

std::vector<const Layer*> ShownSurface::showable(const Result& result) {
    std::vector<const Layer*> layers{&result.layers.front()};
    for (const char* name : {"null_sd", "z_score"}) {
        if (const Layer* layer = result.find(name)) {
            layers.push_back(layer);
        }
    }
    return layers;
}

ShownSurface::ShownSurface(std::shared_ptr<const Result> result, std::string_view layer)
    : result_(std::move(result)),
      layer_(result_->find(layer) ? result_->find(layer) : &result_->layers.front()),
      pairs_(result_->find("expected_pairs")) {
    const Layer* z = result_->find("z_score");
    const double limit = result_->bandWidthInSd;
    if (isEstimate()) {
        nullLevel_ = result_->nullLevel;
        if (z) {
            band_ = {result_->find("lower")->values, result_->find("upper")->values, &z->values, limit};
        }
    } else if (layer_ == z) {
        nullLevel_ = 0;
        band_ = {Grid(r().size(), t().size(), -limit), Grid(r().size(), t().size(), limit), &z->values,
                 limit};
    }
}

QString ShownSurface::bandLabel() const {
    return qt(result_->bandLabel);
}
QString ShownSurface::nullLabel() const {
    return isEstimate() ? tr("Poisson level") : tr("Null mean");
}
Scale ShownSurface::rScale() const {
    return scaleOf(result_->r);
}
Scale ShownSurface::tScale() const {
    return scaleOf(result_->t);
}

Scale ShownSurface::valueScale() const {
    Interval range = rangeOf(values().values());
    range.include(nullLevel_.value_or(undefined));
    return {translated(layer_->label), qt(layer_->unit), roundedOut(range)};
}

Scale ShownSurface::heightScale() const {
    Scale scale = valueScale();
    Interval range = rangeOf(values().values());
    range.include(0);
    range.include(nullLevel_.value_or(undefined));
    if (band_) {
        range.include(rangeOf(band_->lower.values()).low);
        range.include(rangeOf(band_->upper.values()).high);
    }
    scale.range = roundedOut(std::isfinite(range.length()) ? range : Interval{});
    return scale;
}

bool ShownSurface::biased(Cell cell) const {
    return r()[cell.i] <= result_->r.biasedUpTo || t()[cell.j] <= result_->t.biasedUpTo;
}
bool ShownSurface::sparse(Cell cell) const {
    return pairs_ != nullptr && pairs_->values(cell.i, cell.j) < fewPairs;
}
bool ShownSurface::doubtful(Cell cell) const {
    return biased(cell) || sparse(cell);
}

bool ShownSurface::anyDoubtful() const {
    return biased({0, 0}) || (pairs_ != nullptr && rangeOf(pairs_->values.values()).low < fewPairs);
}

Cell ShownSurface::cellNear(double distance, double lag) const {
    return {nearestOf(r(), distance), nearestOf(t(), lag)};
}

QString ShownSurface::describe(Cell cell) const {
    const Scale scale{{}, {}, roundedOut(rangeOf(result_->layers.front().values.values()))};
    const auto number = [&](const Grid& grid) { return scale.alike(grid(cell.i, cell.j)); };
    QStringList lines{
        tr("r = %1,  t = %2").arg(rScale().describe(r()[cell.i]), tScale().describe(t()[cell.j])),
        tr("Estimate: %1").arg(number(result_->layers.front().values))};
    if (const Layer* lower = result_->find("lower")) {
        lines << tr("%1: %2 to %3")
                     .arg(bandLabel(), number(lower->values), number(result_->find("upper")->values));
    }
    if (!isEstimate()) {
        lines << tr("%1: %2").arg(translated(layer_->label), valueScale().alike(values()(cell.i, cell.j)));
    }
    if (biased(cell)) {
        lines << tr("Biased: the lag is within the bandwidth");
    }
    if (sparse(cell)) {
        lines
            << tr("The band is rough: %1 pairs expected").arg(numberLabel(pairs_->values(cell.i, cell.j), 2));
    }
    return lines.join('\n');
}

} // namespace stipple
