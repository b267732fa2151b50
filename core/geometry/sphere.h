#pragma once

// Places on the sphere are longitudes and latitudes in degrees.

#include "core/geometry/shapes.h"

#include <numbers>
#include <span>

namespace stipple {

/// The Earth's mean radius.
inline constexpr double earthRadiusInMetres = 6'371'008.8;

/// From the sphere's centre, with z to the north pole and x to longitude 0.
struct Direction {
    double x = 0;
    double y = 0;
    double z = 0;

    /// The unit vector that points to a place.
    static Direction to(Point place) {
        const Point radians = std::numbers::pi / 180 * place;
        return {std::cos(radians.y) * std::cos(radians.x), std::cos(radians.y) * std::sin(radians.x),
                std::sin(radians.y)};
    }
    Point place() const {
        return 180 / std::numbers::pi * Point{std::atan2(y, x), std::atan2(z, std::hypot(x, y))};
    }

    double dot(Direction other) const { return x * other.x + y * other.y + z * other.z; }
    Direction plus(Direction other, double times = 1) const {
        return {x + times * other.x, y + times * other.y, z + times * other.z};
    }

    /// The angle in radians between two unit vectors. Using the chord keeps the digits that a cosine would
    /// lose.
    double angleTo(Direction other) const {
        const Direction chord = plus(other, -1);
        return 2 * std::asin(std::min(std::sqrt(chord.dot(chord)) / 2, 1.0));
    }
};

/// The directions up, east and north at a place.
struct Horizon {
    explicit Horizon(Point place)
        : up(Direction::to(place)), east(Direction::to({place.x + 90, 0})),
          north(Direction::to({place.x, place.y + 90})) {}

    /// Where a great circle leads, for a step of so many radians east and north.
    Point after(Point step) const {
        const double angle = std::hypot(step.x, step.y);
        const double scale = angle > 0 ? std::sin(angle) / angle : 1;
        return Direction()
            .plus(up, std::cos(angle))
            .plus(east, scale * step.x)
            .plus(north, scale * step.y)
            .place();
    }

    Direction up;
    Direction east;
    Direction north;
};

/// Where the mean of their directions points.
inline Point meanPlace(std::span<const Point> places) {
    Direction sum;
    for (const Point place : places) {
        sum = sum.plus(Direction::to(place));
    }
    return sum.place();
}

} // namespace stipple
