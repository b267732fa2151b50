#pragma once

#include "core/analysis/outcome.h"
#include "core/methods/likelihood/trigger_fit.h"

namespace stipple {

// The curves and maps of a fit of triggering.

/// How long after the period the forecast runs.
const Parameter& horizonParameter();

/// The shares of offspring within each distance and delay, and the check by rescaled times.
std::vector<LagValues> triggerCurves(const Request& request, const TriggerFit& fit, Outcome& outcome);

/// Maps of the fitted rate, the residual and the background. Given a law of magnitudes to simulate with, it
/// adds the forecast, and gives the outcome the figure "expected_next".
MapField triggerMaps(const Request& request, const TriggerFit& fit,
                     const std::optional<MagnitudeLaw>& magnitudes, Outcome& outcome);

} // namespace stipple
