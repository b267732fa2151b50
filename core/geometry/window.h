#pragma once

#include "core/geometry/shapes.h"

#include <memory>
#include <string_view>

namespace stipple {

/// The region in which events were observed: any number of parts, each with any number of holes.
/// Immutable, and cheap to copy.
class Window {
public:
    /// Rings may run either way and may repeat their first vertex.
    /// Throws DataError if there is no area or if the boundary crosses itself.
    explicit Window(const std::vector<Polygon>& parts);
    explicit Window(const Box& box);

    /// From loose rings: one that lies inside an odd number of others is a hole.
    static Window fromRings(const std::vector<Ring>& rings);

    /// From the well-known text of a POLYGON or MULTIPOLYGON.
    static Window fromWkt(std::string_view text);

    /// The inside is to the left of every edge, and no ring repeats a vertex.
    const std::vector<Polygon>& parts() const;
    const Box& bounds() const;
    double area() const;
    double perimeter() const;
    /// The greatest distance between two of its points.
    double diameter() const;

    /// The boundary, to within the rounding of the coordinates, counts as inside.
    bool contains(Point point) const;
    double distanceToBoundary(Point point) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

enum class WindowFit { Box, Hull, RipleyRasson };

/// Guesses the window from the places. Throws DataError if they span no area.
Window fitWindow(std::span<const Point> places, WindowFit fit);

} // namespace stipple
