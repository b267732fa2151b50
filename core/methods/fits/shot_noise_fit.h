#pragma once

#include "core/analysis/method.h"
#include "core/methods/models/saved_model.h"

namespace stipple {

const Method& shotNoiseFit();

/// The model that a result of that fit describes. Throws SettingError if its intensity cannot be simulated.
SavedModel fittedModel(const Result& fit, const PatternCache& cache);

} // namespace stipple
