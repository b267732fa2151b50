#pragma once

#include "core/pairs/kernel_axis.h"
#include "core/pairs/pair_weights.h"

namespace stipple {

/// Kernel sums in which each origin counts only at the lags below its limits, as border corrections need.
/// Origins with the same limit in time are added together, from the farthest from the boundary to the
/// nearest. The row for a distance r is taken from the running moments once exactly the origins that count at
/// r have been added.
Grid limitedSums(std::span<const Event> events, const KernelAxis& space, const KernelAxis& time,
                 const PairWeights& weights, const Task& task);

/// How many of the ascending lags are below the limit.
inline std::size_t lagsBelow(std::span<const double> lags, double limit) {
    return std::ranges::lower_bound(lags, limit) - lags.begin();
}

} // namespace stipple
