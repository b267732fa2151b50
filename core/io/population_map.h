#pragma once

#include "core/geometry/shapes.h"

#include <string>

namespace stipple {

/// Places or areas with their numbers of people, in the coordinates of their file.
struct PopulationMap {
    struct Area {
        /// Empty for a point.
        std::vector<Polygon> polygons = {};
        Point point = {};
        std::string name = {};
    };
    struct Column {
        std::string name;
        /// One for each area, and NaN where it has none.
        std::vector<double> values;
    };

    std::vector<Area> areas;
    /// All the columns that hold numbers. If there are none, the areas are only places at which cases could
    /// have been.
    std::vector<Column> columns = {};
    /// Empty if the file gives none.
    std::string crs = {};
    std::vector<std::string> warnings = {};
};

} // namespace stipple
