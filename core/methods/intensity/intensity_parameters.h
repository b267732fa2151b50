#pragma once

#include "core/base/parameter.h"

namespace stipple {

/// The settings that say what the intensity is.
struct IntensityParameters {
    Parameter source;
    Parameter scaling;
    Parameter columnHolds;
    Parameter timeColumn;
    Parameter spaceBandwidth;
    Parameter timeModel;
    Parameter timeBandwidth;
    Parameter logBandwidth;
    Parameter logOrigin;
    Parameter cycle;
    Parameter harmonics;
    Parameter trend;
    Parameter weekdays;
    Parameter kernel;
    Parameter ownEvent;
    Parameter sums;

    /// With `fallback` as the default source.
    std::vector<Parameter> all(const std::string& fallback = "constant") const;
    /// The parameters that shape an intensity as a function of place and time, which models take too.
    std::vector<Parameter> shaping() const;
};

const IntensityParameters& intensityParameters();

/// Whether a column, raster or formula is only a shape.
inline bool scalesToCount(const Settings& settings) {
    return intensityParameters().scaling.choiceIn(settings) == "count";
}

/// The two parts of a value such as "column:NAME". A number is of the kind "number".
struct IntensitySource {
    std::string kind;
    std::string detail;

    static IntensitySource of(const std::string& value);
    static IntensitySource in(const Settings& settings) { return of(settingOf(settings, "intensity")); }

    /// Whether it varies, and has a value at every place and time.
    bool isTrend() const {
        return kind == "kernel" || kind == "formula" || kind == "raster" || kind == "population" ||
               kind == "fit";
    }
};

} // namespace stipple
