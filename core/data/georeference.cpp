#include "core/data/georeference.h"

#include "core/base/error.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/geometry/repair.h"
#include "core/geometry/sphere.h"
#include "core/io/gis/outline.h"

#include <cmath>

namespace stipple {
namespace {

constexpr double tolerableDistortion = 0.01;

std::vector<Point> thinned(std::span<const Point> points) {
    return evenSample(points, 2000);
}

std::vector<Point> verticesOf(const std::vector<Polygon>& polygons) {
    std::vector<Point> vertices;
    forEachRing(polygons,
                [&](const Ring& ring) { vertices.insert(vertices.end(), ring.begin(), ring.end()); });
    return vertices;
}

Crs requireCrs(const std::string& definition, const std::string& file) {
    std::optional<Crs> crs = Crs::parse(definition);
    if (!crs && file.empty()) {
        throw SettingError(
            "crs", inQuotes(definition) +
                       " is not a known coordinate system. Give a code such as EPSG:4326, or planar.");
    }
    if (!crs) {
        throw DataError(file + " names the unknown coordinate system " + inQuotes(definition) +
                        ". Correct it, or export the file again.");
    }
    return *crs;
}

std::size_t countWithin(std::span<const Point> points, const Box& box) {
    return std::ranges::count_if(points, [&](Point p) { return box.x.contains(p.x) && box.y.contains(p.y); });
}

/// The window as the source gives it, if it gives one.
struct GivenWindow {
    std::vector<Polygon> polygons;
    std::optional<Crs> crs;
};

Ring boxRing(const Source& source, bool degrees) {
    const Parameter& parameter = inputParameter("window-box");
    const std::vector<double> ends = parameter.numbersIn(source.settings, 4);
    // From 170 to -170 is across the date line.
    const double right = degrees && ends[2] < ends[0] ? ends[2] + 360 : ends[2];
    if (!(ends[0] < right && ends[1] < ends[3])) {
        throw SettingError(parameter.name,
                           "The box has no area. Give X0,Y0,X1,Y1 with X0 below X1 and Y0 below Y1.");
    }
    Ring ring{{ends[0], ends[1]}, {right, ends[1]}, {right, ends[3]}, {ends[0], ends[3]}};
    if (degrees) { // or an edge of over 180° would go the short way round
        ring.insert(ring.begin() + 3, 0.5 * (ring[2] + ring[3]));
        ring.insert(ring.begin() + 1, 0.5 * (ring[0] + ring[1]));
    }
    return ring;
}

GivenWindow givenWindow(const Source& source, const std::optional<Crs>& crs,
                        std::vector<std::string>& warnings) {
    GivenWindow given{{}, crs};
    if (source.outline) {
        given.polygons = source.outline->polygonsOf(source.get("window-features"));
        if (crs && !source.outline->crs.empty()) {
            given.crs = requireCrs(source.outline->crs, source.window->name());
        }
    } else if (!source.get("window-box").empty()) {
        given.polygons = {{boxRing(source, crs && crs->isGeographic()), {}}};
    }
    const auto offTheGlobe = [](Point vertex) {
        return std::abs(vertex.y) > 90.001 || std::abs(vertex.x) > 540;
    };
    // Like the events' file, a window file without column names may have its latitudes first.
    const std::vector<Point> vertices = verticesOf(given.polygons);
    if (crs && crs->isGeographic() && (!source.outline || source.outline->crs.empty()) &&
        std::ranges::any_of(vertices, offTheGlobe) && std::ranges::all_of(vertices, [](Point vertex) {
            return std::abs(vertex.x) <= 90 && std::abs(vertex.y) <= 180;
        })) {
        forEachRing(given.polygons, [](Ring& ring) {
            std::ranges::for_each(ring, [](Point& vertex) { std::swap(vertex.x, vertex.y); });
        });
        warnings.emplace_back(
            "The study area's second coordinate goes past 90, so it was taken as the longitude.");
    }
    if (given.crs && given.crs->isGeographic() &&
        std::ranges::any_of(verticesOf(given.polygons), offTheGlobe)) {
        throw DataError(
            "The study area was taken to be in degrees, but has impossible latitudes or longitudes. "
            "Give it in degrees "
            "with longitude first, or as a GIS file that states its coordinate system.");
    }
    for (const Polygon& polygon : given.polygons) {
        const Box box = boundsOf(polygon.outer);
        const auto nearGreenwich = [](Point vertex) { return std::abs(vertex.x) < 90; };
        if (given.crs && given.crs->isGeographic() && box.x.length() > 300 && box.y.low < 0 &&
            box.y.high > 0 &&
            (polygon.outer.size() <= 5 ? box.x.length() >= 360
                                       : std::ranges::any_of(polygon.outer, nearGreenwich))) {
            throw DataError(
                "The study area goes round the globe, and no flat map can hold it. Give a smaller region.");
        }
    }
    return given;
}

Crs choosePlane(const Crs& crs, const GivenWindow& window, std::span<const Point> places) {
    const bool byWindow = !window.polygons.empty();
    const Crs& from = byWindow ? *window.crs : crs;
    const std::vector<Point> extent =
        thinned(byWindow ? verticesOf(window.polygons) : std::vector(places.begin(), places.end()));
    const auto extentIn = [&](const Crs& other) {
        std::vector<Point> points = extent;
        transform(points, from, other);
        return points;
    };
    const bool flat = !crs.isGeographic() && !crs.isMercator();
    const double own = flat ? worstDistortion(extentIn(crs), crs) : HUGE_VAL;
    if (own <= tolerableDistortion) {
        return crs;
    }
    // So a window drawn on the map stays in the plane where it was drawn.
    if (byWindow && from.isAzimuthalEqualArea() && from.definition().starts_with("+proj")) {
        return from;
    }
    Crs local = Crs::equalAreaAbout(centreOnGlobe(extentIn(Crs::wgs84())));
    return worstDistortion(extentIn(local), local) < own ? local : crs;
}

Window makeWindow(const Source& source, const std::vector<Polygon>& polygons, std::span<const Point> places,
                  std::vector<std::string>& warnings, const Task& task) {
    try {
        if (!polygons.empty()) {
            return repairedWindow(polygons, warnings, task);
        }
        const std::string fit = source.get("window-fit");
        if (fit.empty()) {
            warnings.emplace_back("No study area was given, so one was fitted round the places, by the "
                                  "method of Ripley and Rasson.");
        }
        if (fit == "box" || fit == "hull") {
            return fitWindow(places, fit == "box" ? WindowFit::Box : WindowFit::Hull);
        }
        return fitWindow(places, WindowFit::RipleyRasson);
    } catch (const DataError& error) {
        throw DataError((source.window ? *source.window : source.events).name() + ": " + error.what(),
                        polygons.empty() ? "window-fit" : "");
    }
}

/// Throws if no event is near the window, but most would be with x and y exchanged.
void requireUnswapped(const GivenWindow& window, const std::optional<Crs>& crs,
                      std::span<const Point> places) {
    const Box bounds = boundsOf(verticesOf(window.polygons));
    const auto near = [&](bool swapped) {
        std::vector<Point> points = thinned(places);
        for (Point& point : points) {
            point = swapped ? Point{point.y, point.x} : point;
        }
        if (crs) {
            transform(points, *crs, *window.crs);
        }
        return double(countWithin(points, bounds)) / double(points.size());
    };
    if (!window.polygons.empty() && near(false) == 0 && near(true) > 0.5) {
        throw DataError(
            "No event is in the study area, but most would be with x and y exchanged: the axes seem "
            "to be swapped. "
            "Take the other column as x, which is east or longitude.",
            "x");
    }
}

/// Whether more than a few stray places lie beyond what a flat map can show with tolerable distortion.
bool areWorldWide(std::span<const Point> places, const Crs& crs) {
    std::vector<Point> sample = thinned(places);
    transform(sample, crs, Crs::wgs84());
    std::erase_if(sample, [](Point place) { return place == Point{} || !std::isfinite(place.x); });
    const Direction middle = Direction::to(meanPlace(sample));
    const auto far =
        std::ranges::count_if(sample, [&](Point place) { return Direction::to(place).dot(middle) < 0.25; });
    return far >= 3 && 100 * far > std::ssize(sample);
}

bool wantsSphere(const Source& source, const Crs& crs, std::span<const Point> places) {
    if (source.givesWindow() || !source.get("window-fit").empty()) {
        return false;
    }
    const std::string given = source.get("geometry");
    return given.empty() ? source.get("length-unit") == "rad" || areWorldWide(places, crs)
                         : given == "sphere";
}

Placement placeOnSphere(const Crs& crs, const std::string& unit, std::vector<Event>& events,
                        const Task& task) {
    std::vector<Point> places = placesOf(events);
    transform(places, crs, Crs::wgs84(), task);
    for (std::size_t k = 0; k < events.size(); ++k) {
        events[k].place = {std::remainder(places[k].x, 360), places[k].y};
    }
    return {Window(Box{{-180, 180}, {-90, 90}}),
            Georeference::ofGlobe(crs),
            unit,
            {"The whole sphere is taken as observed, oceans and poles too: wherever events could not occur "
             "or went unrecorded, the rest look clustered. For a region, give a study area."},
            sphereRadiusIn(unit)};
}

/// For events that name no system: that of the window, or degrees if more events then fall in it.
Crs crsByWindow(const Source& source, EventRows& rows, std::vector<std::string>& warnings) {
    const Crs ofWindow = requireCrs(source.outline->crs, source.window->name());
    const Box bounds = boundsOf(verticesOf(source.outline->polygonsOf("")));
    const std::vector<Point> places = placesOf(evenSample(std::span(rows.events), 2000));
    const auto withinAsDegrees = [&](bool swapped) {
        std::vector<Point> points = places;
        std::ranges::for_each(points, [&](Point& point) {
            point = swapped ? Point{point.y, point.x} : point;
        });
        transform(points, Crs::wgs84(), ofWindow);
        return countWithin(points, bounds);
    };
    const std::size_t asTheyStand = countWithin(places, bounds);
    const std::size_t asDegrees = withinAsDegrees(false);
    const bool swapped = source.get("x").empty() && source.get("y").empty() &&
                         withinAsDegrees(true) > 2 * std::max(asTheyStand, asDegrees);
    Columns& columns = rows.columns;
    if (swapped) {
        std::swap(columns.x, columns.y);
        std::ranges::for_each(rows.events, [](Event& event) { std::swap(event.place.x, event.place.y); });
    }
    // The window bears the guess out.
    if (2 * std::max(asTheyStand, asDegrees) > places.size() || swapped) {
        std::erase_if(columns.rivals, [&](const TableReading& rival) {
            return std::minmax(rival.x, rival.y) != std::minmax(columns.x, columns.y);
        });
        std::ranges::for_each(columns.rivals, [&](TableReading& rival) {
            rival = {columns.x, columns.y, rival.time};
        });
        columns.placeGuessed = false;
    }
    Crs chosen = swapped || asDegrees > asTheyStand ? Crs::wgs84() : ofWindow;
    warnings.push_back(
        "The events name no coordinate system. Going by the study area, they were taken to be in " +
        chosen.name() +
        (swapped ? ", with " + source.table->describeColumn(*columns.x) + " as the longitude." : "."));
    return chosen;
}

double metresIn(const std::string& unit) {
    if (!metresPer(unit)) {
        throw SettingError(
            "length-unit",
            inQuotes(unit) +
                " is not a unit of length. Choose from km, m, mi, nmi and ft, or on the sphere rad.");
    }
    return *metresPer(unit);
}

} // namespace

double sphereRadiusIn(const std::string& unit) {
    return unit == "rad" ? 1 : earthRadiusInMetres / metresIn(unit);
}

std::optional<Crs> crsOfEvents(const Source& source, EventRows& rows, std::vector<std::string>& warnings) {
    const Table& table = *source.table;
    if (const std::string given = source.get("crs"); !given.empty()) {
        return lowerCase(given) == "planar" ? std::nullopt : std::optional(requireCrs(given, ""));
    }
    if (!table.crs.empty() && table.geometry &&
        (rows.columns.x == table.geometry || rows.columns.y == table.geometry)) {
        return requireCrs(table.crs, table.source);
    }
    if (const std::string& reason = rows.columns.degreeEvidence.reason; !reason.empty()) {
        warnings.push_back("The coordinates were taken as degrees, with " +
                           table.describeColumn(*rows.columns.x) + " as the longitude, since " + reason +
                           ". If they are plain x and y, set the coordinate system to \"planar\".");
    }
    if (rows.columns.degrees || source.get("geometry") == "sphere") {
        return Crs::wgs84();
    }
    return source.outline && !source.outline->crs.empty() ? std::optional(crsByWindow(source, rows, warnings))
                                                          : std::nullopt;
}

Placement placeInPlane(const Source& source, const std::optional<Crs>& crs, std::vector<Event>& events,
                       const Task& task) {
    std::vector<std::string> warnings;
    GivenWindow given = givenWindow(source, crs, warnings);
    std::vector<Point> places = placesOf(events);
    requireUnswapped(given, crs, places);
    std::string unit = source.get("length-unit");
    if (!crs) {
        Window window = makeWindow(source, given.polygons, places, warnings, task);
        return {std::move(window), {}, unit, warnings};
    }
    unit = unit.empty() ? "km" : unit;
    if (wantsSphere(source, *crs, places)) {
        return placeOnSphere(*crs, unit, events, task);
    }
    Georeference reference{*crs, choosePlane(*crs, given, places)};
    reference.scale = reference.plane.metresPerUnit() / metresIn(unit);
    transform(places, *crs, reference.plane, task);
    transform(given.polygons, *given.crs, reference.plane, task);
    forEachRing(given.polygons, [&](Ring& ring) {
        std::ranges::for_each(ring, [&](Point& vertex) { vertex = reference.scale * vertex; });
    });
    for (std::size_t k = 0; k < events.size(); ++k) {
        // The far side of the globe has no image; any place outside the window will do for it.
        events[k].place = places[k] =
            std::isfinite(places[k].x) ? reference.scale * places[k] : Point{1e20, 1e20};
    }
    std::erase(places, Point{1e20, 1e20});
    Window window = makeWindow(source, given.polygons, places, warnings, task);

    std::vector<Point> probes = thinned(given.polygons.empty() ? places : verticesOf(window.parts()));
    probes.push_back(window.bounds().centre());
    std::ranges::for_each(probes, [&](Point& probe) { probe = reference.inPlane(probe); });
    reference.distortion = worstDistortion(probes, reference.plane);
    if (reference.distortion > tolerableDistortion) {
        warnings.push_back(
            "The region is too large for a flat map: distances are off by up to " +
            roundedText(100 * reference.distortion, 3) +
            "%. A smaller study area would lessen that, and the geometry of the sphere has no such error.");
    }
    return {std::move(window), reference, unit, warnings};
}

} // namespace stipple
