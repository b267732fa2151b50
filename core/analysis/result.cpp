#include "core/analysis/result.h"

#include "core/base/text.h"

#include <cmath>

namespace stipple {

double SliderScale::snapped(double bandwidth) const {
    return step > 0 ? *parseNumber(roundedText((std::floor(bandwidth / step) + 0.5) * step, 15)) : bandwidth;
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

void Result::warn(const std::string& warning) {
    if (std::ranges::count(warnings, warning) == 0) {
        warnings.push_back(warning);
    }
}

} // namespace stipple
