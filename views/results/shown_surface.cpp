#include "views/results/shown_surface.h"

#include "core/methods/second_order/reading.h"
#include "views/figure/text.h"

#include <cmath>

namespace stipple {
namespace {

double medianOf(const Grid& grid) {
    std::vector<double> values;
    std::ranges::copy_if(grid.values(), std::back_inserter(values),
                         [](double value) { return !std::isnan(value); });
    std::ranges::nth_element(values, values.begin() + std::ssize(values) / 2);
    return values.empty() ? undefined : values[values.size() / 2];
}

} // namespace

std::vector<const Layer*> ShownSurface::showable(const Result& result) {
    std::vector<const Layer*> layers;
    for (const Layer& layer : result.layers) {
        if (layer.role == Layer::Role::Figure || (layer.name == "z_score" && !result.bandLabel.empty())) {
            layers.push_back(&layer);
        }
    }
    return layers;
}

ShownSurface::ShownSurface(std::shared_ptr<const Result> result, std::string_view layer,
                           SurfaceOptions options)
    : result_(std::move(result)),
      layer_(result_->find(layer) ? result_->find(layer) : &result_->layers.front()),
      pairs_(layer_->envelope ? nullptr : result_->find("expected_pairs")), band_(closedFormBand()),
      null_(layer_->name == "z_score" ? Grid(values().rows(), values().columns()) : layer_->poisson),
      held_(options.held ? std::optional(cellNumbered(*options.held)) : std::nullopt) {
    if (const std::optional<Envelope>& envelope = layer_->envelope) {
        secondBand_ = options.bothBands ? band_ : std::nullopt;
        band_ = {envelope->lower,
                 envelope->upper,
                 &envelope->departure,
                 1,
                 qt(result_->envelopeLabel),
                 tr("Departure; grey within the envelope")};
    }
    if (const Interval range = rangeOf(null_.values()); range.length() == 0) {
        nullLevel_ = range.low;
    }
    if (const Layer* pinned = result_->find("pinned"); pinned != nullptr && layer_->name != "minus_pinned") {
        overlays_.push_back({&pinned->values, tr("Pinned"), &Inks::pinned});
    }
    constexpr std::array inks{&Inks::accent, &Inks::intensity, &Inks::band,   &Inks::selected,
                              &Inks::pinned, &Inks::above,     &Inks::leftOut};
    std::size_t next = 0;
    for (const Layer& other : result_->layers) {
        if (other.overlaid && isEstimate()) {
            overlays_.push_back({&other.values, qt(other.label), inks[next++ % inks.size()]});
        }
    }
    if (!layer_->theory.values().empty()) {
        overlays_.push_back({&layer_->theory, translated(result_->theoryLabel), &Inks::theory});
    }
}

std::optional<ShownSurface::Band> ShownSurface::closedFormBand() const {
    const Layer* z = result_->bandLabel.empty() ? nullptr : result_->find("z_score");
    if (z == nullptr || (layer_ != z && !isEstimate())) {
        return std::nullopt;
    }
    const double limit = result_->bandWidthInSd;
    const std::string prefix = result_->envelopeLabel.empty() ? "" : "band_";
    const auto end = [&](const std::string& name, double score) {
        return layer_ == z ? Grid(values().rows(), values().columns(), score)
                           : result_->find(prefix + name)->values;
    };
    return Band{end("lower", -limit),
                end("upper", limit),
                &z->values,
                limit,
                qt(result_->bandLabel),
                tr("z-score; grey within the band"),
                z->span};
}

QString ShownSurface::nullLabel() const {
    const Axis::Kind kind = result_->axes[0].kind;
    if (layer_->name == "z_score" || layer_->name == "minus_pinned") {
        return band_ ? tr("Null mean") : tr("No difference");
    }
    if (kind == Axis::Kind::Lag) {
        return nullLevel_ ? tr("Poisson level") : tr("Poisson value");
    }
    return kind == Axis::Kind::Angle ? tr("No direction") : tr("Mean rate");
}

Scale ShownSurface::axisScale(std::size_t axis) const {
    const Axis& shown = result_->axes[axis];
    const bool fromZero = shown.kind == Axis::Kind::Lag || shown.kind == Axis::Kind::Angle;
    return {translated(shown.label), qt(shown.unit),
            padded({fromZero ? 0 : shown.values.front(), shown.values.back()}, 0), shown.calendar};
}

Scale ShownSurface::valueScale() const {
    Interval range = rangeOf(values().values());
    range.include(nullLevel_.value_or(undefined));
    range.include(layer_->span);
    return {translated(layer_->label), qt(layer_->unit), roundedOut(range)};
}

Scale ShownSurface::heightScale() const {
    Scale scale = valueScale();
    Interval range = layer_->span;
    std::vector<const Grid*> grids{&values(), &null_};
    std::ranges::transform(overlays_, std::back_inserter(grids), &Overlay::values);
    for (const std::optional<Band>* band : {&band_, &secondBand_}) {
        if (*band) {
            grids.insert(grids.end(), {&(*band)->lower, &(*band)->upper});
        }
    }
    for (const Grid* grid : grids) {
        std::ranges::for_each(grid->values(), [&](double value) { range.include(value); });
    }
    if (layer_->envelope) {
        // A ratio can be huge in a few simulations, and the scale is to show the estimate.
        Interval usual = rangeOf(values().values());
        for (const Grid* grid : {&band_->lower, &band_->upper}) {
            usual.include(medianOf(*grid));
        }
        usual.include(rangeOf(median()->values()));
        usual = padded(usual, 1);
        range = {std::max(range.low, usual.low), std::min(range.high, usual.high)};
    }
    if ((band_ && !result_->bandLabel.empty()) || result_->axes[0].kind != Axis::Kind::Lag) {
        range.include(0);
    }
    scale.range = roundedOut(std::isfinite(range.length()) ? range : Interval{});
    return scale;
}

bool ShownSurface::biased(Cell cell) const {
    const auto within = [&](std::size_t axis) {
        return axis < result_->axes.size() && lags(axis)[cell.along(axis)] <= result_->axes[axis].biasedUpTo;
    };
    return within(0) || within(1);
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

QString ShownSurface::describeLag(std::size_t axis, std::size_t k) const {
    return tr("%1 = %2").arg(qt(result_->axes[axis].name), axisScale(axis).describe(lags(axis)[k]));
}

QString ShownSurface::describe(Cell cell) const {
    const auto number = [&](const Grid& grid, const Grid& like) {
        const double value = grid(cell.i, cell.j);
        return std::isnan(value) ? tr("undefined")
                                 : Scale{{}, {}, roundedOut(rangeOf(like.values()))}.alike(value);
    };
    const Grid& estimate = result_->estimate();
    QStringList lines{describeLag(0, cell.i) +
                          (result_->axes.size() > 1 ? ",  " + describeLag(1, cell.j) : ""),
                      tr("%1: %2").arg(translated(result_->curveLabel), number(estimate, estimate))};
    if (!isEstimate()) {
        lines << tr("%1: %2").arg(translated(layer_->label), number(values(), values()));
    }
    for (const std::optional<Band>* band : {&band_, &secondBand_}) {
        if (*band) {
            lines << tr("%1: %2 to %3")
                         .arg((*band)->label, number((*band)->lower, values()),
                              number((*band)->upper, values()));
        }
    }
    if (!band_ && !null_.values().empty()) {
        lines << tr("%1: %2").arg(nullLabel(), number(null_, values()));
    }
    for (const Overlay& overlay : overlays_) {
        lines << tr("%1: %2").arg(overlay.label, number(*overlay.values, values()));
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
