#pragma once

#include "core/base/parameter.h"

namespace stipple {

// For methods that work in space and time, or on request in space alone.

/// The parameter "over", which chooses between the two.
const Parameter& overParameter();

bool isOverSpace(const Settings& settings);

/// Marks the parameter as having no effect in space alone.
Parameter ofTime(Parameter parameter);

} // namespace stipple
