#pragma once

#include "core/methods/models/model.h"

namespace stipple {

/// "type-count", which comes first, "typing" and "type-shares", which every model has.
std::vector<Parameter> typeParameters();

/// The model's events with the types that the settings ask for. `runOnce` gives one pattern in order of time,
/// from these random numbers.
ModelRun runWithTypes(const ModelSettings& settings, RandomStream random,
                      const std::function<ModelRun(RandomStream)>& runOnce);

} // namespace stipple
