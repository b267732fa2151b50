#pragma once

#include "core/analysis/parameter.h"
#include "core/io/input_file.h"

#include <optional>

namespace stipple {

/// Where a pattern comes from, and how it is to be read.
struct Source {
    InputFile events;
    std::optional<InputFile> window = {};
    /// Values for inputParameters().
    Settings settings = {};
    /// The built-in example that this is, if it is one.
    std::string example = {};

    /// Sets a value, or with an empty one goes back to the default. Of the ways to give a window, the
    /// latest replaces the others.
    void set(const std::string& name, const std::string& value);
    void setWindow(InputFile file);
};

/// The settings that say how to read events and what their window and period are.
const std::vector<Parameter>& inputParameters();
const Parameter& inputParameter(std::string_view name);

} // namespace stipple
