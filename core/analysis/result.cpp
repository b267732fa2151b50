#include "core/analysis/result.h"

#include "core/base/text.h"

#include <cmath>

namespace stipple {

double BandwidthScale::snapped(double bandwidth) const {
    return step > 0 ? *parseNumber(roundedText((std::floor(bandwidth / step) + 0.5) * step, 15)) : bandwidth;
}

const Layer* Result::find(std::string_view layer) const {
    const auto found =
        std::find_if(layers.begin(), layers.end(), [&](const Layer& each) { return each.name == layer; });
    return found == layers.end() ? nullptr : &*found;
}

} // namespace stipple
