#include "core/analysis/tabulation.h"

#include <cmath>

namespace stipple {
namespace {

Grid departureOf(Grid values, const Envelope& envelope) {
    for (std::size_t cell = 0; cell < values.values().size(); ++cell) {
        double& value = values.values()[cell];
        const Interval range{envelope.lower.values()[cell], envelope.upper.values()[cell]};
        if (range.empty() || std::isnan(value)) {
            value = undefined;
            continue;
        }
        const double median = std::clamp(envelope.median.values()[cell], range.low, range.high);
        const double reach = value > median ? range.high - median : median - range.low;
        // Where the simulations hardly differ there is nothing to scale by, so a value only counts as inside
        // or outside.
        value = reach > 0 ? (value - median) / reach : 2 * (int(value > median) - int(value < median));
    }
    return values;
}

} // namespace

const Envelope& Layer::enclose(Grid lower, Grid upper, Grid median) {
    envelope = {std::move(lower), std::move(upper), std::move(median), {}};
    envelope->departure = departureOf(values, *envelope);
    return *envelope;
}

Grid Layer::following(Grid estimate) const {
    for (std::size_t cell = 0; cell < estimate.values().size(); ++cell) {
        const double value = fromEstimate(cell, estimate.values()[cell]);
        estimate.values()[cell] = std::isfinite(value) ? value : undefined;
    }
    return estimate;
}

const Layer* Tabulation::find(std::string_view layer) const {
    const auto found =
        std::find_if(layers.begin(), layers.end(), [&](const Layer& each) { return each.name == layer; });
    return found == layers.end() ? nullptr : &*found;
}

void Tabulation::setEstimate(const std::string& label, const std::string& unit, Grid values,
                             const Grid& poisson) {
    layers.push_back({"estimate", label, unit, std::move(values), Layer::Role::Figure, poisson});
    if (!poisson.values().empty()) {
        layers.push_back({"poisson", "Poisson value", unit, poisson});
    }
}

void Tabulation::derive(Layer layer, std::function<double(std::size_t, double)> fromEstimate) {
    layer.fromEstimate = std::move(fromEstimate);
    layer.values = layer.following(estimate());
    layers.push_back(std::move(layer));
}

double Tabulation::positionOf(std::size_t cell, std::size_t axis) const {
    const std::size_t columns = estimate().columns();
    return axes[axis].values[axis == 0 ? cell / columns : cell % columns];
}

std::size_t Tabulation::cellNearest(std::span<const double> positions) const {
    std::size_t cell = 0;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        const std::vector<double>& values = axes[axis].values;
        cell = cell * values.size() +
               (std::isnan(positions[axis]) ? values.size() / 2 : nearestIndex(values, positions[axis]));
    }
    return cell;
}

void shareScales(const std::vector<Tabulation*>& all) {
    std::map<std::string, Interval> spans;
    for (const Tabulation* each : all) {
        for (const Layer& layer : each->layers) {
            Interval& span = spans[layer.name == "lower" || layer.name == "upper" ? "estimate" : layer.name];
            std::ranges::for_each(layer.values.values(), [&](double value) { span.include(value); });
        }
    }
    for (Tabulation* each : all) {
        std::ranges::for_each(each->layers, [&](Layer& layer) { layer.span = spans[layer.name]; });
    }
}

} // namespace stipple
