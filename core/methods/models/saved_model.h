#pragma once

#include "core/base/parameter.h"
#include "core/io/input_file.h"

namespace stipple {

struct Model;

/// A model with its settings, apart from any window, period or seed.
struct SavedModel {
    const Model* model = nullptr;
    Settings settings = {};
    /// They were fitted to a pattern.
    bool fitted = false;

    bool operator==(const SavedModel&) const = default;
};

/// From a JSON object with "model" and "settings", as the summary of a simulation and the report of a fit
/// are. Throws DataError if it is not one.
SavedModel readModel(const InputFile& file);

/// The JSON that readModel() reads.
std::string modelText(const SavedModel& model, bool onOneLine = false);

} // namespace stipple
