#pragma once

#include "core/geometry/shapes.h"

#include <string>
#include <vector>

namespace stipple {

class GisFile;

/// Something to draw on a map, with whichever kinds of geometry it has.
struct MapFeature {
    /// Empty if it has no name.
    std::string label = {};
    std::vector<Polygon> polygons = {};
    /// These are not closed.
    std::vector<std::vector<Point>> lines = {};
    std::vector<Point> points = {};
    /// One for each of the fields, or none.
    std::vector<std::string> attributes = {};
};

struct MapFeatures {
    std::vector<MapFeature> items;
    /// Empty if the file gives none.
    std::string crs = {};
    /// The names of the attributes, which only the features of the first layer have.
    std::vector<std::string> fields = {};
};

/// The features of all layers that share the first one's coordinate system. Throws DataError past the limit
/// on vertices.
MapFeatures readGisFeatures(const GisFile& file);

} // namespace stipple
