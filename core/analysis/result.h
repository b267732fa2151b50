#pragma once

#include "core/analysis/parameter.h"
#include "core/base/grid.h"

#include <optional>

namespace stipple {

struct LagAxis {
    /// The column's name: "r" or "t".
    std::string name;
    std::string label;
    std::string unit;
    std::vector<double> lags;
    /// Estimates at lags up to this are biased, since the kernel reaches past zero.
    double biasedUpTo = -1;
};

/// One quantity over all lags. NaN is a cell without a value.
struct Layer {
    /// The column's name.
    std::string name;
    std::string label;
    std::string unit;
    Grid values;
    /// Left out of tables unless asked for.
    bool diagnostic = false;
};

/// What a slider needs to know about a bandwidth.
struct BandwidthScale {
    struct Mark {
        std::string selector;
        double value;
    };

    double used = 0;
    Interval range;
    std::vector<Mark> marks;
    /// Where times are rounded to this step, only bandwidths of (k + ½) steps are sound.
    double step = 0;

    /// The nearest sound bandwidth.
    double snapped(double bandwidth) const;
};

/// By parameter name.
using BandwidthScales = std::map<std::string, BandwidthScale, std::less<>>;

/// A statistic over a grid of lags, with all that is needed to draw, read and repeat it.
struct Result {
    std::string statistic;
    LagAxis r;
    LagAxis t;
    /// The estimate comes first.
    std::vector<Layer> layers;
    /// The estimate's value under complete randomness, where that is one number.
    std::optional<double> nullLevel;
    /// Names the band, such as "95% band".
    std::string bandLabel;
    /// How many standard deviations the band reaches to each side.
    double bandWidthInSd = 0;
    /// With every default filled in: given again, they reproduce the result.
    Settings settings;
    BandwidthScales bandwidths;
    /// What the result shows, in plain words.
    std::string reading;
    std::vector<std::string> warnings;
    /// Made from binned pairs, to follow a slider.
    bool preview = false;

    /// Null if there is none of that name.
    const Layer* find(std::string_view layer) const;
};

} // namespace stipple
