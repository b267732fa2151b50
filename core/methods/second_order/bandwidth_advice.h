#pragma once

// The bandwidths that take longer to work out than an estimate does.

#include "core/analysis/method.h"
#include "core/estimators/cross_validation.h"

#include <memory>

namespace stipple {

/// The criterion of the selector with this name, if that selector cross-validates.
std::optional<Criterion> criterionNamed(std::string_view selector);

/// The cross-validation score over (ε, δ), less its least value, as a surface. Its settings hold the two
/// bandwidths at the minimum, and its warnings say if they should not be trusted. It depends on the request's
/// kernels, lags and intensity.
std::shared_ptr<const Outcome> crossValidation(const Request& request,
                                               Criterion criterion = Criterion::LeastSquares);

struct BandwidthAdvice {
    /// By parameter name, marks that a finding's hints may leave out.
    std::map<std::string, std::vector<SliderScale::Mark>, std::less<>> marks;
    /// By least squares, unless a bandwidth is chosen by composite likelihood. Null for a statistic without
    /// kernels.
    std::shared_ptr<const Outcome> scores;
};

BandwidthAdvice adviseOnBandwidths(const Method& statistic, const Request& request);

/// Does the work that lets previews follow a bandwidth's slider over its whole range. Throws as evaluate()
/// does.
void preparePreviews(const Method& statistic, const Request& request);

} // namespace stipple
