#pragma once

#include "core/methods/second_order/bands.h"

namespace stipple {

/// Where the sums of a product density lie over all shuffles of the times. All but the mean are undefined
/// where no pair is under the kernel in space, or none in time.
struct ShuffledBand {
    /// As SumPlan::total() has them.
    Grid mean;
    /// Mean² over variance, which is about the number of pairs that are expected under the kernel.
    Grid shape;
    // These three are relative to the mean.
    Grid ratio;
    Grid lower;
    Grid upper;
    /// Departures from the mean, scaled on each side so that the band ends at `edgeScore`.
    Grid scores;
    double edgeScore = 0;
    /// The variance is not exact.
    bool binned = false;
};

/// The band is the central `level` of the gamma distribution with the exact moments. Where the shape is under
/// `sparseBelow`, it starts at 0.
ShuffledBand shuffledBand(const DensitySums& sums, double level, double sparseBelow);

} // namespace stipple
