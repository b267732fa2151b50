#include "views/results/shown_surface.h"

#include "core/base/summaries.h"
#include "views/figure/text.h"

#include <cmath>

namespace stipple {
namespace {

/// Over the logarithms, with the ratios themselves as ticks.
Scale ratioScale(const Layer& layer) {
    Scale scale{translated(layer.label), {}, layer.span};
    for (const double ratio : layer.span.high < std::log(3) ? std::vector{0.5, 0.7, 1.0, 1.5, 2.0}
                              : layer.span.high < std::log(12)
                                  ? std::vector{0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0}
                                  : std::vector{0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 100.0}) {
        if (scale.range.contains(std::log(ratio))) {
            scale.ownTicks.push_back({std::log(ratio), numberLabel(ratio, 2) + "×"});
        }
    }
    return scale;
}

/// A lag of 0 is put at half of the next.
std::vector<double> logarithmsOf(const std::vector<double>& lags) {
    const double least = lags.size() > 1 ? lags[1] / 2 : 1;
    std::vector<double> logarithms(lags.size());
    std::ranges::transform(lags, logarithms.begin(),
                           [&](double lag) { return std::log10(lag > 0 ? lag : least); });
    return logarithms;
}

} // namespace

std::vector<const Layer*> ShownSurface::showable(const Tabulation& tabulation) {
    std::vector<const Layer*> layers;
    for (const Layer& layer : tabulation.layers) {
        if (layer.role == Layer::Role::Figure || (layer.name == "z_score" && !tabulation.bandLabel.empty())) {
            layers.push_back(&layer);
        }
    }
    return layers;
}

ShownSurface::ShownSurface(std::shared_ptr<const Tabulation> tabulation, std::string_view layer,
                           SurfaceOptions options)
    : tabulation_(std::move(tabulation)),
      layer_(tabulation_->find(layer) ? tabulation_->find(layer) : &tabulation_->layers.front()),
      pairs_(layer_->envelope ? nullptr : tabulation_->find("expected_pairs")),
      sparse_(pairs_ ? tabulation_->find("sparse") : nullptr), band_(closedFormBand()),
      null_(layer_->name == "z_score" ? Grid(values().rows(), values().columns()) : layer_->poisson),
      held_(options.held ? std::optional(cellNumbered(*options.held)) : std::nullopt),
      preview_(options.preview),
      logarithmic_(options.logarithmic && tabulation_->axes[0].kind == Axis::Kind::Lag),
      mapped_(tabulation_->axes[0].kind == Axis::Kind::Place ? std::move(options.pattern) : nullptr),
      ground_(mapped_ && options.ground ? std::move(options.ground) : std::make_shared<const MapGround>()),
      caption_(std::move(options.caption)) {
    for (std::size_t axis = 0; logarithmic_ && axis < tabulation_->axes.size(); ++axis) {
        logLags_.push_back(logarithmsOf(tabulation_->axes[axis].values));
    }
    if (const std::optional<Envelope>& envelope = layer_->envelope) {
        secondBand_ = options.bothBands ? band_ : std::nullopt;
        band_ = {envelope->lower,
                 envelope->upper,
                 &envelope->departure,
                 1,
                 qt(tabulation_->envelopeLabel),
                 tr("Departure; grey within the envelope")};
    }
    if (const Interval range = rangeOf(null_.values()); range.length() == 0) {
        nullLevel_ = range.low;
    }
    if (const Layer* pinned = tabulation_->find("pinned");
        pinned != nullptr && layer_->name != "minus_pinned") {
        overlays_.push_back({&pinned->values, tr("Pinned"), &Inks::pinned});
    }
    constexpr std::array inks{&Inks::accent, &Inks::intensity, &Inks::band,   &Inks::selected,
                              &Inks::pinned, &Inks::above,     &Inks::leftOut};
    std::size_t next = 0;
    for (const Layer& other : tabulation_->layers) {
        if (other.overlaid && isEstimate()) {
            overlays_.push_back({&other.values, qt(other.label), inks[next++ % inks.size()]});
        }
    }
    if (!layer_->theory.values().empty()) {
        overlays_.push_back({&layer_->theory, translated(tabulation_->theoryLabel), &Inks::theory});
    }
}

std::optional<ShownSurface::Band> ShownSurface::closedFormBand() const {
    const Layer* z = tabulation_->bandLabel.empty() ? nullptr : tabulation_->find("z_score");
    if (z == nullptr || (layer_ != z && !isEstimate() && !hasOwnBand())) {
        return std::nullopt;
    }
    const double limit = tabulation_->bandWidthInSd;
    const std::string prefix = hasOwnBand()                         ? layer_->name + "_"
                               : tabulation_->envelopeLabel.empty() ? ""
                                                                    : "band_";
    const auto end = [&](const std::string& name, double score) {
        return layer_ == z ? Grid(values().rows(), values().columns(), score)
                           : tabulation_->find(prefix + name)->values;
    };
    return Band{end("lower", -limit),
                end("upper", limit),
                &z->values,
                limit,
                qt(tabulation_->bandLabel),
                tr("z-score; grey within the band"),
                z->span};
}

QString ShownSurface::nullLabel() const {
    const Axis::Kind kind = tabulation_->axes[0].kind;
    if (layer_->name == "z_score" || layer_->name == "minus_pinned") {
        return band_ ? tr("Null mean") : tr("No difference");
    }
    if (!tabulation_->bandLabel.empty() && hasOwnBand()) {
        return tr("No interaction");
    }
    if (kind == Axis::Kind::Place && centre()) {
        return layer_->isLogRatio ? tr("Average risk") : tr("As expected");
    }
    if (kind == Axis::Kind::Lag) {
        return isEstimate() && nullLevel_ == 0.0 ? tr("No difference")
               : nullLevel_                      ? tr("Poisson level")
                                                 : tr("Poisson value");
    }
    return tabulation_->axes[0].name == "angle" ? tr("No direction") : tr("Mean rate");
}

Scale ShownSurface::axisScale(std::size_t axis) const {
    const Axis& shown = tabulation_->axes[axis];
    if (logarithmic_) {
        return {translated(shown.label), qt(shown.unit), padded(rangeOf(lags(axis)), 0), {}, true};
    }
    const bool fromZero = shown.kind == Axis::Kind::Lag || shown.kind == Axis::Kind::Angle;
    return {translated(shown.label), qt(shown.unit),
            padded({fromZero ? 0 : shown.values.front(), shown.values.back()}, 0), shown.calendar};
}

std::vector<const Layer*> ShownSurface::outlined() const {
    std::vector<const Layer*> layers;
    for (const Layer& layer : tabulation_->layers) {
        if (layer.outlinedAt > 0) {
            layers.push_back(&layer);
        }
    }
    return layers;
}

ColourMap ShownSurface::colours() const {
    ColourMap map =
        centre() ? ColourMap::diverging(valueScale(), *centre()) : ColourMap::sequential(valueScale());
    map.noteCut(rangeOf(values().values()));
    return map;
}

Scale ShownSurface::valueScale() const {
    if (layer_->isLogRatio && layer_->span.length() > 0) {
        return ratioScale(*layer_);
    }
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
            usual.include(medianOf(grid->values()));
        }
        usual.include(rangeOf(median()->values()));
        usual = padded(usual, 1);
        range = {std::max(range.low, usual.low), std::min(range.high, usual.high)};
    }
    if ((band_ && !tabulation_->bandLabel.empty()) || tabulation_->axes[0].kind != Axis::Kind::Lag) {
        range.include(0);
    }
    scale.range = roundedOut(std::isfinite(range.length()) ? range : Interval{});
    return scale;
}

bool ShownSurface::biased(Cell cell) const {
    const auto within = [&](std::size_t axis) {
        return axis < tabulation_->axes.size() &&
               tabulation_->axes[axis].values[cell.along(axis)] <= tabulation_->axes[axis].biasedUpTo;
    };
    return within(0) || within(1);
}
bool ShownSurface::sparse(Cell cell) const {
    return sparse_ != nullptr ? sparse_->values(cell.i, cell.j) > 0
                              : pairs_ != nullptr && pairs_->values(cell.i, cell.j) < fewPairs;
}
bool ShownSurface::doubtful(Cell cell) const {
    return biased(cell) || sparse(cell);
}

bool ShownSurface::anyDoubtful() const {
    if (sparse_) {
        return rangeOf(sparse_->values.values()).high > 0;
    }
    return biased({0, 0}) || (pairs_ != nullptr && rangeOf(pairs_->values.values()).low < fewPairs);
}

QString ShownSurface::describeLag(std::size_t axis, std::size_t k) const {
    const Axis& along = tabulation_->axes[axis];
    Scale scale = axisScale(axis);
    scale.range = logarithmic_ ? padded({0, along.values.back()}, 0) : scale.range;
    return tr("%1 = %2").arg(qt(along.name), scale.describe(along.values[k]));
}

QString ShownSurface::describe(Cell cell) const {
    const auto number = [&](const Grid& grid, const Grid& like) {
        const double value = grid(cell.i, cell.j);
        return std::isnan(value) ? tr("undefined")
                                 : Scale{{}, {}, roundedOut(rangeOf(like.values()))}.alike(value);
    };
    const Grid& estimate = tabulation_->estimate();
    QStringList lines{describeLag(0, cell.i) +
                          (tabulation_->axes.size() > 1 ? ",  " + describeLag(1, cell.j) : ""),
                      tr("%1: %2").arg(translated(tabulation_->curveLabel), number(estimate, estimate))};
    if (ground_->graticule) {
        const Point place{lags(0)[cell.i], lags(1)[cell.j]};
        lines.front() = qt(ground_->graticule->describe(place, lags(1)[1] - lags(1)[0]));
    }
    if (const double value = values()(cell.i, cell.j); layer_->isLogRatio) {
        lines.back() = std::isnan(value)
                           ? tr("Too few to say anything")
                           : tr("%1: %2×").arg(translated(layer_->label), numberLabel(std::exp(value), 2));
        for (const Layer* p : outlined()) {
            if (!std::isnan(p->values(cell.i, cell.j))) {
                lines << tr("%1: %2").arg(translated(p->label), numberLabel(p->values(cell.i, cell.j), 2));
            }
        }
        return lines.join('\n');
    }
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
        lines << tr("The band is only approximate: %1 pairs are expected")
                     .arg(numberLabel(pairs_->values(cell.i, cell.j), 2));
    }
    return lines.join('\n');
}

} // namespace stipple
