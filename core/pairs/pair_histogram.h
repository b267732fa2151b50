#pragma once

#include "core/pairs/kernel_sums.h"
#include "core/pairs/partition.h"

namespace stipple {

/// Pairs, with their weights, counted in fine bins of distance and time lag. From it the kernel sums for any
/// kernel and bandwidth follow, nearly exactly, in a time that does not depend on the number of events.
class PairHistogram {
public:
    /// An infinite reach gives that axis one bin, which serves a step beyond all pairs. If the pattern is a
    /// sample of another, each of its pairs stands for `scale` pairs.
    PairHistogram(const Pattern& pattern, double distanceReach, double timeReach,
                  const PairWeights& weights = {}, const Task& task = {}, double scale = 1);

    bool isSampled() const { return scale_ != 1; }

    /// How far a histogram must reach to serve these lags.
    static double reachFor(const Smoothing& smoothing);

    bool covers(double distanceReach, double timeReach) const;

    /// Treats the pairs of a bin as evenly spread over it.
    Grid kernelSums(const Smoothing& space, const Smoothing& time) const;

private:
    Partition distances_;
    Partition lags_;
    bool lagsAtCentres_;
    double scale_;
    Grid counts_;
};

/// For each lag, a row with the kernel's mean over each bin, or with its value at the bins' centres.
Grid binWeights(const Partition& axis, const Smoothing& smoothing, bool atCentres);

/// About `bins` bins of time lag, up to the reach. With rounded times every bin gets the same number of
/// steps, or the counts would alias against the bins.
Partition timeBins(double reach, double step, std::size_t bins);

} // namespace stipple
