#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// One statistic under a changing setting or period, on the same lags and scales.
struct Film {
    struct Frame {
        /// Null if it could not be estimated.
        std::shared_ptr<const Outcome> outcome;
        /// The bandwidth, or the period.
        Interval at;
    };

    std::vector<Frame> frames;
};

// These start from the settings that a finding used. They throw as run() does if no frame can be made.

/// Over the range of the slider of the bandwidth in space or in time.
Film sweepBandwidth(const Finding& finding, Dimension dimension, const Task& task = {});

/// Whether it has such a slider.
bool canSweep(const Finding& finding, Dimension dimension);

/// Each frame has only the events of a period of this length, which moves from the start to the end. The time
/// lags and the bandwidth in time shrink to fit it.
Film movePeriod(const Finding& finding, double length, const Task& task = {});

/// Whether it is a statistic of all events, and not one over the period itself.
bool canMovePeriod(const Finding& finding);

} // namespace stipple
