#pragma once

#include "core/base/interval.h"

#include <map>
#include <string>
#include <vector>

namespace stipple {

/// What a slider needs to know about its setting.
struct SliderScale {
    /// The value that a selector suggests.
    struct Mark {
        std::string selector;
        double value;
    };

    double used = 0;
    Interval range;
    std::vector<Mark> marks = {};
    /// Where times are rounded to this step, only bandwidths of (k + ½) steps are sound.
    double step = 0;

    /// The nearest sound bandwidth.
    double snapped(double bandwidth) const;
};

/// By parameter name.
using SliderScales = std::map<std::string, SliderScale, std::less<>>;

/// What the data say about a method's settings, for the controls of its form.
struct FormHints {
    SliderScales scales;
    /// By parameter name, the values that the data offer for it.
    std::map<std::string, std::vector<std::string>, std::less<>> options;
};

} // namespace stipple
