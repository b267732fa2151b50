#pragma once

#include "core/pairs/kernel_axis.h"
#include "core/pairs/pair_weights.h"

namespace stipple {

/// Kernel sums in which each origin counts only at the lags below its limits, as border corrections need.
///
/// Origins with the same limit in time are taken together, from the deepest in the window to the shallowest.
/// The row of each r is read from their moments at the point where just those that count there are in.
Grid limitedSums(std::span<const Event> events, const KernelAxis& space, const KernelAxis& time,
                 const PairWeights& weights, const Task& task);

/// How many of the ascending lags are below the limit.
inline std::size_t lagsBelow(std::span<const double> lags, double limit) {
    return std::ranges::lower_bound(lags, limit) - lags.begin();
}

} // namespace stipple
