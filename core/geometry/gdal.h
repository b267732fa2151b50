#pragma once

// What all use of GDAL shares. For source files only.

#include "core/geometry/shapes.h"

#include <ogr_geometry.h>
#include <ogr_spatialref.h>

#include <memory>

namespace stipple {

/// Must live around every call into GDAL. It keeps GDAL off the network, and its messages off the terminal.
/// That holds for this thread and this while alone, since a program that hosts the library may use GDAL in
/// its own way.
class GdalScope {
public:
    GdalScope();
    ~GdalScope();
    GdalScope(const GdalScope&) = delete;
    GdalScope& operator=(const GdalScope&) = delete;

private:
    char** optionsBefore_;
};

/// With x east and y north. Null if the text names no coordinate system; it is never taken as a file or
/// address.
std::unique_ptr<OGRSpatialReference> spatialReference(const std::string& definition);

/// As text that spatialReference() reads; empty for null or a system that is not tied to the Earth.
std::string definitionOf(const OGRSpatialReference* reference);

Ring ringOf(const OGRSimpleCurve& line);

/// The polygons within any geometry. Curves are approximated.
std::vector<Polygon> polygonsOf(const OGRGeometry& geometry);

std::unique_ptr<OGRPolygon> toOgr(const Polygon& polygon);

} // namespace stipple
