#pragma once

#include "core/analysis/method.h"
#include "core/methods/models/saved_model.h"

namespace stipple {

/// The models that are fitted by minimum contrast.
const std::vector<Method>& contrastFits();

const Method& shotNoiseFit();

} // namespace stipple
