#pragma once

#include "core/base/task.h"
#include "core/data/maps/map_frame.h"
#include "core/io/gis/features.h"

#include <array>

namespace stipple {

/// Features in a pattern's coordinates, ready to be drawn at any zoom.
struct Drawing {
    static constexpr std::size_t levels = 5;

    struct Path {
        /// With all vertices, and then with ever fewer.
        std::array<std::vector<Point>, levels> vertices;
        Box bounds;
    };

    struct Label {
        Point place;
        std::string text;
        /// The width of the area that it names; 0 for a point.
        double room = 0;
    };

    /// The path at each level of detail: first with all its vertices, and then with ever fewer.
    std::vector<Path> rings;
    /// The lines, and those rings without their edges along the date line.
    std::vector<Path> lines;
    /// Points come in the order of the file, which is that of their importance, and may have no text. Areas
    /// follow, the widest first.
    std::vector<Label> labels;
    /// How far apart the vertices of each level are at least.
    std::array<double, levels> spacing = {};

    /// Five kilometres: with larger pixels, lesser borders would crowd the map.
    double widestPixel = HUGE_VAL;

    /// The coarsest level of detail that looks right with pixels of this size.
    std::size_t levelFor(double pixel) const;
};

/// Features in degrees are cut to the surroundings of the frame, since the far side of the globe has no place
/// on a flat map. Those that name no system are taken to be in that of the events.
Drawing drawingOf(const MapFeatures& features, const MapFrame& frame, const Task& task = {});

/// A bit for each side of the box that the point lies beyond.
inline unsigned sidesBeyond(Point point, const Box& box) {
    return (point.x < box.x.low ? 1U : 0U) | (point.x > box.x.high ? 2U : 0U) |
           (point.y < box.y.low ? 4U : 0U) | (point.y > box.y.high ? 8U : 0U);
}

/// Visits the vertices, skipping each that lies beyond the same side of the box as both its neighbours. That
/// changes nothing within the box.
template <class Visit>
void forEachVertexThatShapes(const Box& box, std::span<const Point> vertices, const Visit& visit) {
    unsigned last = 0;
    for (std::size_t k = 0; k < vertices.size(); ++k) {
        const unsigned own = sidesBeyond(vertices[k], box);
        if ((last & own) == 0 || k + 1 == vertices.size() ||
            (last & own & sidesBeyond(vertices[k + 1], box)) == 0) {
            visit(vertices[k]);
            last = own;
        }
    }
}

} // namespace stipple
