#pragma once

#include "core/base/interval.h"

#include <cmath>
#include <span>
#include <vector>

namespace stipple {

struct Point {
    double x = 0;
    double y = 0;

    bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) {
    return {a.x + b.x, a.y + b.y};
}
inline Point operator-(Point a, Point b) {
    return {a.x - b.x, a.y - b.y};
}
inline Point operator*(double factor, Point a) {
    return {factor * a.x, factor * a.y};
}
inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

/// The angle from a to b, and quickly if it is small.
inline double angleBetween(Point a, Point b) {
    const double sine = cross(a, b);
    const double cosine = dot(a, b);
    if (std::abs(sine) < 0.08 * cosine) {
        const double z = sine / cosine;
        const double w = z * z;
        return z * (1 - w * (1.0 / 3 - w * (1.0 / 5 - w * (1.0 / 7 - w * (1.0 / 9)))));
    }
    return std::atan2(sine, cosine);
}

/// A quick stand-in for the angle anticlockwise from the x axis. It grows with the angle from 0 to 4, and is
/// exact at the axes and diagonals. 0 for no direction.
inline double quarterTurns(Point a) {
    const double size = std::abs(a.x) + std::abs(a.y);
    const double x = size > 0 ? a.x / size : 1;
    return a.y >= 0 ? 1 - x : 3 + x;
}

struct Segment {
    Point from;
    Point to;
};

struct Box {
    Interval x;
    Interval y;

    Point centre() const { return {x.centre(), y.centre()}; }
    double shorterSide() const { return std::min(x.length(), y.length()); }
    double longerSide() const { return std::max(x.length(), y.length()); }

    bool contains(Point point) const { return x.contains(point.x) && y.contains(point.y); }
    bool meets(const Box& other) const {
        return x.low <= other.x.high && other.x.low <= x.high && y.low <= other.y.high &&
               other.y.low <= y.high;
    }
    bool operator==(const Box&) const = default;

    void include(Point point) {
        x.include(point.x);
        y.include(point.y);
    }
};

inline Box boundsOf(std::span<const Point> points) {
    Box bounds;
    for (const Point point : points) {
        bounds.include(point);
    }
    return bounds;
}

/// The vertices of a closed line; the last is joined to the first.
using Ring = std::vector<Point>;

struct Polygon {
    Ring outer;
    std::vector<Ring> holes;
};

/// Calls visit(from, to) for each edge.
template <class Visit>
void forEachEdge(const Ring& ring, const Visit& visit) {
    for (std::size_t k = 0; k < ring.size(); ++k) {
        visit(ring[k], ring[k + 1 == ring.size() ? 0 : k + 1]);
    }
}

/// Whether the ring holds the point, by the even-odd rule.
inline bool ringHolds(const Ring& ring, Point point) {
    bool inside = false;
    forEachEdge(ring, [&](Point from, Point to) {
        inside = inside != ((from.y > point.y) != (to.y > point.y) &&
                            (cross(to - from, point - from) > 0) == (to.y > from.y));
    });
    return inside;
}

/// Calls visit(ring) for each ring of a polygon or of a list of polygons, constant or not.
template <class Shape, class Visit>
void forEachRing(Shape& shape, const Visit& visit) {
    if constexpr (requires { shape.outer; }) {
        visit(shape.outer);
        for (auto& hole : shape.holes) {
            visit(hole);
        }
    } else {
        for (auto& polygon : shape) {
            forEachRing(polygon, visit);
        }
    }
}

inline bool polygonsHold(const std::vector<Polygon>& polygons, Point point) {
    bool inside = false;
    forEachRing(polygons, [&](const Ring& ring) { inside = inside != ringHolds(ring, point); });
    return inside;
}

} // namespace stipple
