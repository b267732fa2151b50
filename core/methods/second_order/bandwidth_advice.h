#pragma once

// The bandwidths that take longer to work out than an estimate does.

#include "core/analysis/method.h"

#include <memory>

namespace stipple {

/// The cross-validation score over (ε, δ), less its least value, as a surface. Its settings hold the two
/// bandwidths at the minimum, and its warnings say if they should not be trusted. It depends on the request's
/// kernels, lags and intensity.
std::shared_ptr<const Outcome> crossValidation(const Request& request);

struct BandwidthAdvice {
    /// By parameter name, marks that a finding's hints may leave out.
    std::map<std::string, std::vector<SliderScale::Mark>, std::less<>> marks;
    /// Null for a statistic without kernels.
    std::shared_ptr<const Outcome> scores;
};

BandwidthAdvice adviseOnBandwidths(const Method& statistic, const Request& request);

/// Does the work that lets previews follow a bandwidth's slider over its whole range. Throws as evaluate()
/// does.
void preparePreviews(const Method& statistic, const Request& request);

} // namespace stipple
