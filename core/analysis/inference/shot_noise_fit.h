#pragma once

#include "core/analysis/models/saved_model.h"
#include "core/analysis/statistic.h"

namespace stipple {

const Statistic& shotNoiseFit();

/// The model that a result of that fit describes. Throws SettingError if its intensity cannot be simulated.
SavedModel fittedModel(const Result& fit, const Study& study);

} // namespace stipple
