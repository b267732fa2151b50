#pragma once

#include "core/data/source.h"

namespace stipple {

/// A pattern that comes with the programs.
struct Example {
    std::string name;
    std::string title;
    std::string description;
    std::string credit;
    std::string terms;
    Source source;
    /// The window opens it as its paper analysed it, and not with the overview.
    bool asPublished = false;
    /// The system of its plain x and y, if that is known. It serves only to draw it on a map.
    std::string drawnIn = {};
    /// The name of the raster file for each covariate.
    std::map<std::string, std::string> covariates = {};
};

/// The examples' data are under the GPL, so they are installed as files and not built in. Throws DataError if
/// this file is missing.
InputFile exampleFile(const std::string& name);

const std::vector<Example>& examples();
/// The names of the examples, without reading their data.
std::vector<std::string> exampleNames();

/// Throws SettingError if there is none of that name.
const Example& exampleNamed(std::string_view name);

} // namespace stipple
