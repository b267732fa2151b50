#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// "bootstraps": how many patterns are simulated from a fit for its intervals.
Parameter bootstrapsParameter(std::size_t usual);

Parameter bootstrapSeedParameter();

/// Fits a simulated pattern, and returns the estimates of the terms in their order.
using Refit = std::function<std::vector<double>(const Request&)>;

/// Gives standard errors and intervals to the terms of the outcome's fit, by refitting patterns that are
/// simulated from its model. All terms must be positive. The outcome is first shown without the intervals.
void addBootstrapIntervals(const Request& request, const Refit& refit, Outcome& outcome);

} // namespace stipple
