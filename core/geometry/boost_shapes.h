#pragma once

// Stipple's shapes as Boost.Geometry sees them. For source files only: Boost.Geometry is slow to compile.

#include "core/geometry/shapes.h"

#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/point.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(stipple::Point, double, boost::geometry::cs::cartesian, x, y)

namespace stipple {

namespace bg = boost::geometry;

/// Anticlockwise and closed.
using BoostPolygon = bg::model::polygon<Point, false>;
using BoostRing = BoostPolygon::ring_type;
using BoostRegion = bg::model::multi_polygon<BoostPolygon>;

/// The ring moved by `shift`, without repeated vertices and without its closing one.
inline Ring openRing(const std::vector<Point>& vertices, Point shift = {}) {
    Ring ring;
    for (const Point vertex : vertices) {
        if (ring.empty() || ring.back() != vertex + shift) {
            ring.push_back(vertex + shift);
        }
    }
    if (ring.size() > 1 && ring.front() == ring.back()) {
        ring.pop_back();
    }
    return ring;
}

inline BoostRing closedRing(const Ring& ring, Point shift = {}) {
    const Ring open = openRing(ring, shift);
    BoostRing closed(open.begin(), open.end());
    if (!open.empty()) {
        closed.push_back(open.front());
    }
    return closed;
}

} // namespace stipple
