#pragma once

#include "core/simulators/realisation.h"

namespace stipple {

/// Arrivals that avoid lying in most directions from the events just before them.
struct OrientedProcess {
    double intensity = 0;
    std::optional<std::size_t> count;
    /// Open ranges.
    Interval distances;
    Interval lags;
    /// The favoured undirected angle and the half-width about it, in radians.
    double angle = 0;
    double tolerance = 0;
    /// What each earlier event in the ranges and at another angle multiplies the chance of acceptance by.
    double acceptance = 0;
};

/// On the torus of the window's bounds, and then cut to the window. A refused arrival tries another place at
/// the same time, so the intensity is as given. Throws SettingError if it finds none.
Realisation simulateOriented(const Stage& stage, const OrientedProcess& model);

} // namespace stipple
