#pragma once

#include "core/geometry/pattern.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// Pearson's correlation of distance and time lag over all pairs: first as it is, and then with the times
/// shuffled, each time by a branch of the stream. NaN if all distances or all time lags are alike.
std::vector<double> mantelCorrelations(std::span<const Event> events, std::size_t shuffles,
                                       RandomStream random, const Task& task = {});

} // namespace stipple
