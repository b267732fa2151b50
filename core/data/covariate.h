#pragma once

#include "core/base/task.h"
#include "core/geometry/shapes.h"

#include <string>

namespace stipple {

class PatternCache;

/// Something that varies over a pattern's map.
struct Covariate {
    std::string name;
    /// Gives the values at places of the pattern, with NaN where there is none.
    std::function<std::vector<double>(std::span<const Point>)> at;
    std::string unit = {};
    /// If this is not empty, the covariate is categorical and its values are indices into this list.
    std::vector<std::string> levels = {};
};

/// What names a covariate: "FILE" for a raster or for the distance to a file's features, "FILE#COLUMN" for an
/// attribute of its polygons, or "example:NAME" for one that comes with an example.
struct CovariateSource {
    static constexpr std::string_view examplePrefix = "example:";

    std::string path;
    std::string column = {};

    static CovariateSource of(const std::string& text);
    std::string text() const { return path + (column.empty() ? "" : "#" + column); }
    bool isBuiltIn() const { return path.starts_with(examplePrefix); }
    /// The column, or else the file's stem.
    std::string name() const;
};

inline constexpr const char* noCovariates = "none";

/// The items of the setting "covariates".
std::vector<std::string> covariatesIn(const std::string& list);

/// Throws DataError, naming the file.
Covariate readCovariate(const CovariateSource& source, const PatternCache& cache, const Task& task);

} // namespace stipple
