#include "core/pairs/pair_histogram.h"

#include "core/base/grid_matrix.h"
#include "core/pairs/pair_moments.h"

#include <cmath>

namespace stipple {
namespace {

constexpr std::size_t fineBins = 512;

Partition oneBin(double extent) {
    return Partition::even({0, 2 * extent}, 1, 1);
}

} // namespace

Grid binWeights(const Partition& axis, const Smoothing& smoothing, bool atCentres) {
    const Kernel& kernel = smoothing.kernel;
    if (kernel.isStep()) {
        return {1, 1, 1.0};
    }
    Grid weights(smoothing.lags.size(), axis.size());
    for (std::size_t i = 0; i < smoothing.lags.size(); ++i) {
        const double lag = smoothing.lags[i];
        for (std::size_t k = 0; k < axis.size(); ++k) {
            const Interval bin = axis.piece(k);
            if (bin.high < lag - kernel.reach() || bin.low > lag + kernel.reach()) {
                continue;
            }
            // The bin's centre is moved slightly inwards, so that rounding leaves a tie inside the kernel's
            // support.
            weights(i, k) = atCentres ? kernel((bin.centre() - lag) * (1 - 1e-9))
                                      : (kernel.massBelow(bin.high - lag) - kernel.massBelow(bin.low - lag)) /
                                            bin.length();
        }
    }
    return weights;
}

Partition timeBins(double reach, double step, std::size_t bins) {
    if (step == 0) {
        return Partition::even({0, reach}, bins, 1);
    }
    const double steps = reach / step + 1;
    const double width = std::ceil(steps / double(2 * bins));
    const double count = std::ceil(steps / width);
    return Partition::even({-step / 2, (count * width - 0.5) * step}, std::size_t(count), 1);
}

PairHistogram::PairHistogram(const Pattern& pattern, double distanceReach, double timeReach,
                             const PairWeights& weights, const Task& task, double scale)
    : distances_(std::isinf(distanceReach) ? oneBin(pattern.diameter())
                                           : Partition::even({0, distanceReach * (1 + 1e-9)}, fineBins, 1)),
      lags_(std::isinf(timeReach) ? oneBin(pattern.period().length())
                                  : timeBins(timeReach * (1 + 1e-9), pattern.timeStep(), fineBins)),
      lagsAtCentres_(lags_.piece(0).length() < 1.5 * pattern.timeStep()), scale_(scale),
      counts_(pairMoments(pattern.events(), distances_, lags_, weights, task)) {
    asMatrix(counts_) *= scale;
}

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
