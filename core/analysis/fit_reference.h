#pragma once

#include "core/base/parameter.h"

namespace stipple {

/// Names a fit by likelihood, so that it can be made again from a pattern's events and serve as their
/// intensity.
struct FitReference {
    static constexpr std::string_view prefix = "fit:";

    std::string method;
    Settings settings;

    /// Parses what follows the prefix: JSON with "model" and "fit_settings" as a fit prints it, or the name
    /// of a file with such JSON. Throws DataError.
    static FitReference of(const std::string& text);
    /// With the prefix, as the setting "intensity" takes it.
    std::string text() const;
};

} // namespace stipple
