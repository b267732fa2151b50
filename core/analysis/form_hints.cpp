#include "core/analysis/form_hints.h"

#include "core/base/text.h"

#include <cmath>

namespace stipple {

double SliderScale::snapped(double bandwidth) const {
    return step > 0 ? *parseNumber(roundedText((std::floor(bandwidth / step) + 0.5) * step, 15)) : bandwidth;
}

} // namespace stipple
