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
    /// Each pair is listed once, with the earlier event first. The list is sorted.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    /// The number of pairs in the cell. It is an estimate if the list is only a random sample.
    double count = 0;

    bool thinned() const { return count > double(pairs.size()); }
};

} // namespace stipple
