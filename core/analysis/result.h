#pragma once

#include "core/analysis/parameter.h"
#include "core/base/calendar.h"
#include "core/base/grid.h"

#include <cmath>
#include <optional>

namespace stipple {

struct Axis {
    enum class Kind { Lag, Place, Time, Angle };

    /// The column's name, such as "r" or "t".
    std::string name;
    std::string label;
    std::string unit;
    /// Ascending.
    std::vector<double> values;
    Kind kind = Kind::Lag;
    /// Estimates at lags up to this are biased, since the kernel reaches past zero.
    double biasedUpTo = -HUGE_VAL;
    /// Set if the values stand for dates.
    std::optional<Calendar> calendar = {};
};

/// One quantity over all lags, with a row for each value of the first axis. NaN is a cell without a value.
struct Layer {
    enum class Role {
        Figure,    ///< in tables, and worth a figure of its own
        Column,    ///< in tables
        Diagnostic ///< in tables if asked for
    };

    /// The column's name.
    std::string name;
    std::string label;
    std::string unit;
    Grid values;
    Role role = Role::Column;
    /// Its value under complete randomness, where that is known and it is drawn.
    Grid poisson = {};
    /// Likewise under the model from which the pattern was simulated.
    Grid theory = {};
};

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

/// A statistic over a line or grid of lags, with all that is needed to draw, read and repeat it.
struct Result {
    std::string statistic;
    /// One for a curve, two for a surface.
    std::vector<Axis> axes;
    /// The estimate comes first.
    std::vector<Layer> layers;
    /// Names the band, such as "95% band"; empty without one.
    std::string bandLabel;
    /// How many standard deviations the band reaches to each side.
    double bandWidthInSd = 0;
    /// With every default filled in: given again, they reproduce the result.
    Settings settings;
    /// Those that were given but had no effect, each with the reason.
    Settings idleSettings;
    SliderScales scales;
    /// By parameter name, the values that the data offer for it.
    std::map<std::string, std::vector<std::string>, std::less<>> options;
    /// What the result shows, in plain words.
    std::string reading;
    std::vector<std::string> warnings;
    /// Made from binned pairs, to follow a slider.
    bool preview = false;

    /// Null if there is none of that name.
    const Layer* find(std::string_view layer) const;
    const Grid& estimate() const { return layers.front().values; }

    /// Adds the layers "estimate" and, unless it is empty, "poisson".
    void setEstimate(const std::string& label, const std::string& unit, Grid values, const Grid& poisson);
    /// Adds a warning, unless it is there already.
    void warn(const std::string& warning);
};

} // namespace stipple
