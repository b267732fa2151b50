#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// For each event, in order of time.
struct NeighbourCounts {
    /// The other events within both the distance and the delay.
    std::vector<double> observed;
    /// The mean of that number when the other events' times are shuffled among their places, and the exact
    /// chance of so many or more.
    std::vector<double> expected;
    std::vector<double> pValues;
};

NeighbourCounts localKnox(const Pattern& pattern, double distance, double delay, const Task& task);

} // namespace stipple
