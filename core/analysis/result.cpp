#include "core/analysis/result.h"

#include "core/base/text.h"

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
        // Where simulations hardly differ there is no scale, and outside is just outside.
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

double SliderScale::snapped(double bandwidth) const {
    return step > 0 ? *parseNumber(roundedText((std::floor(bandwidth / step) + 0.5) * step, 15)) : bandwidth;
}

Grid Layer::following(Grid estimate) const {
    for (std::size_t cell = 0; cell < estimate.values().size(); ++cell) {
        const double value = fromEstimate(cell, estimate.values()[cell]);
        estimate.values()[cell] = std::isfinite(value) ? value : undefined;
    }
    return estimate;
}

const Layer* Result::find(std::string_view layer) const {
    const auto found =
        std::find_if(layers.begin(), layers.end(), [&](const Layer& each) { return each.name == layer; });
    return found == layers.end() ? nullptr : &*found;
}

void Result::setEstimate(const std::string& label, const std::string& unit, Grid values,
                         const Grid& poisson) {
    layers.push_back({"estimate", label, unit, std::move(values), Layer::Role::Figure, poisson});
    if (!poisson.values().empty()) {
        layers.push_back({"poisson", "Poisson value", unit, poisson});
    }
}

double Result::figure(std::string_view name) const {
    const auto found = std::ranges::find_if(figures, [&](const auto& each) { return each.first == name; });
    return found == figures.end() ? undefined : found->second;
}

void Result::derive(Layer layer, std::function<double(std::size_t, double)> fromEstimate) {
    layer.fromEstimate = std::move(fromEstimate);
    layer.values = layer.following(estimate());
    layers.push_back(std::move(layer));
}

void Result::warn(const std::string& warning) {
    if (std::ranges::count(warnings, warning) == 0) {
        warnings.push_back(warning);
    }
}

void shareScales(const std::vector<Result*>& results) {
    std::map<std::string, Interval> spans;
    for (const Result* result : results) {
        for (const Layer& layer : result->layers) {
            Interval& span = spans[layer.name == "lower" || layer.name == "upper" ? "estimate" : layer.name];
            std::ranges::for_each(layer.values.values(), [&](double value) { span.include(value); });
        }
    }
    for (Result* result : results) {
        std::ranges::for_each(result->layers, [&](Layer& layer) { layer.span = spans[layer.name]; });
    }
}

} // namespace stipple
