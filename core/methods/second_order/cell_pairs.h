#pragma once

// The pairs of events that make one cell of a result.

#include "core/analysis/method.h"

namespace stipple {

/// The distances and time lags, ends included, at which pairs count towards a cell.
struct Shell {
    Interval distances{0, HUGE_VAL};
    Interval lags{0, HUGE_VAL};
    /// The cell's own distance; NaN if it has none.
    double radius = undefined;
};

/// Nothing for a result that is not made of pairs. A Gaussian kernel is taken to two standard deviations.
std::optional<Shell> shellOf(const Result& result, std::size_t cell);

struct CellPairs {
    /// Each once, with the earlier event first, in order.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    /// How many there are; roughly, if those are only a random sample of them.
    double count = 0;

    bool thinned() const { return count > double(pairs.size()); }
};

/// The result must have a shell. Only pairs from the `chosen` events are found, unless that is null. Throws
/// Cancelled.
CellPairs pairsOf(const PatternCache& cache, const Result& result, std::size_t cell,
                  const std::shared_ptr<const Ranks>& chosen, const Task& task = {});

} // namespace stipple
