#pragma once

// The pairs of events that make one cell of a statistic.

#include "core/base/grid.h"
#include "core/base/interval.h"

#include <cstdint>

namespace stipple {

/// The distances and time lags, ends included, at which pairs count towards a cell.
struct Shell {
    Interval distances{0, HUGE_VAL};
    Interval lags{0, HUGE_VAL};
    /// The cell's own distance; NaN if it has none.
    double radius = undefined;
};

struct CellPairs {
    /// Each once, with the earlier event first, in order.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    /// How many there are; roughly, if those are only a random sample of them.
    double count = 0;

    bool thinned() const { return count > double(pairs.size()); }
};

} // namespace stipple
