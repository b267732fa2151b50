#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// One statistic under a changing setting or period, on the same lags and scales.
struct ResultFilm {
    struct Frame {
        /// Null if it could not be estimated.
        std::shared_ptr<const Result> result;
        /// The bandwidth, or the period.
        Interval at;
    };

    std::vector<Frame> frames;
};

// These start from the settings of a result. They throw as estimate() does if no frame can be made, and
// Cancelled.

/// Over the range of the bandwidth's slider.
ResultFilm sweepBandwidth(const Request& request, const Result& result, const std::string& bandwidth);

/// Each frame has only the events of a period of this length, which moves from the start to the end. The time
/// lags and the bandwidth in time shrink to fit it.
ResultFilm movePeriod(const Request& request, const Result& result, double length);

} // namespace stipple
