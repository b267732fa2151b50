#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// Its outcome has the verdicts and, once interaction has been tested, the parts of the multiscale test. Its
/// hints have sliders for the scale that it suggests, under the names of the lags.
const std::vector<Method>& overview();

} // namespace stipple
