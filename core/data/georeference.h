#pragma once

#include "core/data/source.h"
#include "core/geometry/projection.h"
#include "core/io/readers/event_reader.h"

namespace stipple {

/// How a pattern's plane lies on the Earth.
struct Georeference {
    /// The coordinate system of the events' file.
    Crs source;
    Crs plane;
    /// The pattern's coordinates are the plane's times this.
    double scale = 1;
    /// The largest relative error of a short distance within the data.
    double distortion = 0;

    /// For a pattern on the sphere, whose places stay in degrees.
    static Georeference ofGlobe(const Crs& source = Crs::wgs84()) { return {source, Crs::wgs84()}; }

    /// A place of the pattern in the plane's own coordinates.
    Point inPlane(Point place) const { return 1 / scale * place; }
    /// Moves places of the pattern into another system.
    void moveInto(const Crs& crs, std::span<Point> places, const Task& task = {}) const {
        std::ranges::for_each(places, [&](Point& place) { place = inPlane(place); });
        transform(places, plane, crs, task);
    }
    /// Moves the points of another file into the pattern's coordinates. `forEachPoint` must call its argument
    /// with every point, in the same order each time.
    template <class ForEachPoint>
    void bringAll(const std::string& definition, const ForEachPoint& forEachPoint, const Task& task) const {
        std::vector<Point> points;
        forEachPoint([&](Point& point) { points.push_back(point); });
        transform(points, systemOf(definition), plane, task);
        std::size_t next = 0;
        forEachPoint([&](Point& point) { point = scale * points[next++]; });
    }

    /// The coordinate system of another file, or that of the events if the file names none.
    Crs systemOf(const std::string& definition) const {
        return (definition.empty() ? std::nullopt : Crs::parse(definition)).value_or(source);
    }
};

/// The places and window of a source, in one plane.
struct Placement {
    Window window;
    std::optional<Georeference> georeference;
    std::string lengthUnit;
    std::vector<std::string> warnings;
    /// Above 0 if they are on the sphere instead.
    double sphereRadius = 0;
};

/// The Earth's radius in this unit, or 1 for "rad". Throws SettingError if it is not a unit of length.
double sphereRadiusIn(const std::string& unit);

/// The events' coordinate system as the settings, the file, the columns or the window give it. Nothing for
/// plain x and y. If the window shows that x was guessed to be the latitude, the rows' axes are exchanged.
std::optional<Crs> crsOfEvents(const Source& source, EventRows& rows, std::vector<std::string>& warnings);

/// Moves the events into the plane, and makes the window there. Degrees and Mercator go to a local equal-area
/// projection; another projection is kept unless it distorts distances by more than 1%. World-wide places
/// stay on the sphere.
Placement placeInPlane(const Source& source, const std::optional<Crs>& crs, std::vector<Event>& events,
                       const Task& task);

} // namespace stipple
