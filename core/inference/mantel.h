#pragma once

#include "core/geometry/pattern.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// Pearson's correlation of distance and time lag over all pairs: first of the data, and then with the times
/// shuffled, each shuffle from its own branch of the stream. NaN if all distances or all time lags are alike.
std::vector<double> mantelCorrelations(std::span<const Event> events, std::size_t shuffles,
                                       RandomStream random, const Task& task = {});

struct MantelMoments {
    double correlation;
    /// The standard deviation over all shuffles of the times. Their mean correlation is 0.
    double sd;
};

/// In one pass over the pairs. NaN as above.
MantelMoments mantelMoments(std::span<const Event> events, const Task& task = {});

} // namespace stipple
