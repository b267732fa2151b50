#pragma once

#include "core/analysis/outcome.h"
#include "core/methods/likelihood/trigger_fit.h"

namespace stipple {

// A fit of triggering as coefficients and in words.

/// The mean number of direct offspring of the fitted events, wherever and whenever they come.
double branchingRatioOf(const TriggerFit& fit);

/// Under the names that each model's literature gives them.
std::vector<ModelFit::Term> triggerTerms(const TriggerFit& fit, TriggerModel model, const Units& units);

/// The reasons not to trust the fit, the gravest first.
std::vector<std::string> doubtsAbout(const Request& request, const TriggerFit& fit);

/// Gives the outcome, whose first part is the fit, its reading, gist and warnings.
void readTriggering(const Request& request, const TriggerFit& fit, TriggerModel model, Outcome& outcome);

} // namespace stipple
