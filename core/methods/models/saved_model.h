#pragma once

#include "core/analysis/comparison.h"
#include "core/io/input_file.h"

namespace stipple {

/// From a JSON object with "model" and "settings", as the summary of a simulation and the report of a fit
/// are. Throws DataError if it is not one.
SavedModel readModel(const InputFile& file);

/// The JSON that readModel() reads.
std::string modelText(const SavedModel& model, bool onOneLine = false);

} // namespace stipple
