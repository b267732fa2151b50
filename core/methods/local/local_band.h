#pragma once

#include "core/methods/local/local_plan.h"

namespace stipple {

/// "covariance-with".
const Parameter& covarianceCellParameter();

/// For one chosen event, gives the outcome the band within which its surface would lie among uniform events.
/// For two, gives it the covariance of their surfaces. Does nothing where those have no closed form.
void addLocalBand(const LocalPlan& plan, Outcome& outcome);

/// Reports the setting "covariance-with" as having no effect, if it was given and the outcome has no such
/// covariance.
void noteIdleCovariance(const Request& request, Outcome& outcome);

} // namespace stipple
