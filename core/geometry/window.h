#pragma once

#include "core/geometry/shapes.h"

#include <memory>

namespace stipple {

/// The region in which events were observed: any number of parts, each with any number of holes.
/// Immutable, and cheap to copy.
class Window {
public:
    /// Rings may run either way and may repeat their first vertex.
    /// They must not cross, which repairedWindow() sees to. Throws DataError if there is no area.
    explicit Window(const std::vector<Polygon>& parts);
    explicit Window(const Box& box);

    /// The inside is to the left of every edge, and no ring repeats a vertex.
    const std::vector<Polygon>& parts() const;
    const Box& bounds() const;
    double area() const;
    double perimeter() const;
    /// The greatest distance between two of its points.
    double diameter() const;

    /// Whether it fills its bounds.
    bool isBox() const;

    /// The boundary, to within the rounding of the coordinates, counts as inside.
    bool contains(Point point) const;
    double distanceToBoundary(Point point) const;
    /// Replaces `found` by the edges that come within reach of the point, and by some that nearly do.
    void findEdgesNear(Point point, double reach, std::vector<Segment>& found) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

/// Polygons from loose rings: one that lies inside an odd number of others is a hole.
std::vector<Polygon> nestRings(const std::vector<Ring>& rings);

/// Throws DataError unless all coordinates are numbers of a workable size.
void requireFinite(const Ring& ring);

enum class WindowFit { Box, Hull, RipleyRasson };

/// Guesses the window from the places. Throws DataError if they span no area.
Window fitWindow(std::span<const Point> places, WindowFit fit);

} // namespace stipple
