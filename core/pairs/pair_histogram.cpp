#include "core/pairs/pair_histogram.h"

#include "core/pairs/pair_moments.h"

#include <cmath>

namespace stipple {
namespace {

constexpr std::size_t bins = 512;

/// Rounded times get the same number of steps in every bin, or the counts would beat against the bins.
Partition timeBins(double reach, double step) {
    if (step == 0) {
        return Partition::even({0, reach}, bins, 1);
    }
    const double steps = reach / step + 1;
    const double width = std::ceil(steps / (2 * bins));
    const double count = std::ceil(steps / width);
    return Partition::even({-step / 2, (count * width - 0.5) * step}, std::size_t(count), 1);
}

Grid binWeights(const Partition& axis, const Smoothing& smoothing, bool atCentres) {
    const Kernel& kernel = smoothing.kernel;
    Grid weights(smoothing.lags.size(), axis.size());
    for (std::size_t i = 0; i < smoothing.lags.size(); ++i) {
        const double lag = smoothing.lags[i];
        for (std::size_t k = 0; k < axis.size(); ++k) {
            const Interval bin = axis.piece(k);
            if (bin.high < lag - kernel.reach() || bin.low > lag + kernel.reach()) {
                continue;
            }
            // A hair inwards, so that rounding leaves a tie inside the support.
            weights(i, k) = atCentres ? kernel((bin.centre() - lag) * (1 - 1e-9))
                                      : (kernel.massBelow(bin.high - lag) - kernel.massBelow(bin.low - lag)) /
                                            bin.length();
        }
    }
    return weights;
}

} // namespace

PairHistogram::PairHistogram(const Pattern& pattern, double distanceReach, double timeReach, const Task& task)
    : distances_(Partition::even({0, distanceReach * (1 + 1e-9)}, bins, 1)),
      lags_(timeBins(timeReach * (1 + 1e-9), pattern.timeStep())),
      lagsAtCentres_(lags_.piece(0).length() < 1.5 * pattern.timeStep()),
      counts_(pairMoments(pattern.events(), distances_, lags_, task)) {}

double PairHistogram::reachFor(const Smoothing& smoothing) {
    // Past four standard deviations the Gaussian adds nothing that could be seen.
    return smoothing.lags.back() + std::min(smoothing.kernel.reach(), 4 * smoothing.kernel.bandwidth());
}

bool PairHistogram::covers(double distanceReach, double timeReach) const {
    return distanceReach <= distances_.range().high && timeReach <= lags_.range().high;
}

Grid PairHistogram::kernelSums(const Smoothing& space, const Smoothing& time) const {
    return weighMoments(counts_, binWeights(distances_, space, false),
                        binWeights(lags_, time, lagsAtCentres_));
}

} // namespace stipple
