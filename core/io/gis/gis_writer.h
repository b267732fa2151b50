#pragma once

// Files for GIS programs, as their bytes. Each function throws DataError if GDAL fails.

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/geometry/shapes.h"

#include <string>

namespace stipple {

/// One layer: of points, of one feature made of polygons, or of rows without any shape.
struct Features {
    /// It has numbers or texts, one for each feature.
    struct Field {
        std::string name;
        std::vector<double> numbers = {};
        std::vector<std::string> texts = {};
        /// The numbers are integers.
        bool whole = false;
    };

    std::string name;
    /// Empty for none.
    std::string crs = {};
    std::vector<Point> points = {};
    std::vector<Polygon> polygons = {};
    std::vector<Field> fields = {};
};

std::string geoPackageOf(const Features& features, const Task& task = {});
std::string geoJsonOf(const Features& features, const Task& task = {});

/// The grid's rows run along x and its columns up y, as cells that fill the bounds.
std::string geoTiffOf(const Grid& values, const Box& bounds, const std::string& crs);

} // namespace stipple
