#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// For a simulated pattern, adds what its model says that the statistic should be, where that is known.
void addTheory(const Request& request, Result& result);

} // namespace stipple
