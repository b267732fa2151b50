#pragma once

// Finding the pairs of events that make one cell of a statistic.

#include "core/analysis/method.h"
#include "core/pairs/pair_weights.h"

namespace stipple {

/// For a sum over lags: the pairs under the kernel to which it gives any weight. A Gaussian kernel is taken
/// to two standard deviations.
PairLink weightedPairs();

/// The same for a statistic without weights.
PairLink allPairs();

/// The same for a statistic that goes from the events of one type to those of another.
PairLink pairsOfTwoTypes();

/// The pairs in the shell that have a weight, and that start at a chosen event whose limits exceed `lags`. If
/// there are many, it returns a random sample.
CellPairs collectPairs(const Request& request, const Shell& shell, const PairWeights& weights, LagLimit lags);

} // namespace stipple
