#include "core/geometry/projection.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/geometry/gdal.h"
#include "core/geometry/window.h"

#include <Eigen/SVD>

#include <mutex>
#include <numbers>

namespace stipple {
namespace {

constexpr double radiansPerDegree = std::numbers::pi / 180;

/// The position in three dimensions, in metres from the centre of the WGS 84 ellipsoid.
Eigen::Vector3d inSpace(Point degrees) {
    constexpr double radius = 6'378'137;
    constexpr double eccentricity2 = 6.69437999014e-3;
    const double longitude = degrees.x * radiansPerDegree;
    const double latitude = degrees.y * radiansPerDegree;
    const double normal = radius / std::sqrt(1 - eccentricity2 * std::sin(latitude) * std::sin(latitude));
    return {normal * std::cos(latitude) * std::cos(longitude),
            normal * std::cos(latitude) * std::sin(longitude),
            normal * (1 - eccentricity2) * std::sin(latitude)};
}

std::string rounded(double degrees) {
    return exactText(std::round(100 * degrees) / 100 + 0.0);
}

Ring divided(const Ring& ring, const Crs& crs) {
    // An edge of 10 km bends by a few metres at most.
    const double longest = crs.isGeographic() ? 0.1 : 10'000 / crs.metresPerUnit();
    Ring finer;
    forEachEdge(ring, [&](Point from, Point to) {
        if (crs.isGeographic() && std::abs(to.x - from.x) > 180 && std::abs(to.x - from.x) < 360) {
            to.x -= std::copysign(360, to.x - from.x);
        }
        const auto steps =
            int(std::clamp(std::ceil(std::hypot(to.x - from.x, to.y - from.y) / longest), 1.0, 3600.0));
        for (int k = 0; k < steps; ++k) {
            // The same arithmetic from either end, so that neighbours keep their common border.
            const auto between = [&](double a, double b) {
                return a == b || k == 0 ? a : ((steps - k) * a + k * b) / steps;
            };
            const Point vertex{between(from.x, to.x), between(from.y, to.y)};
            finer.push_back(crs.isGeographic() && vertex.x == -180 ? Point{180, vertex.y} : vertex);
        }
    });
    return finer;
}

} // namespace

std::optional<Crs> Crs::parse(const std::string& definition) {
    const GdalScope scope;
    const std::unique_ptr<OGRSpatialReference> reference = spatialReference(definition);
    if (definitionOf(reference.get()).empty()) {
        return std::nullopt;
    }
    Crs crs;
    crs.definition_ = definition.starts_with("+proj") ? definition : definitionOf(reference.get());
    const char* authority = reference->GetAuthorityName(nullptr);
    const char* code = reference->GetAuthorityCode(nullptr);
    crs.code_ = authority && code ? std::string(authority) + ":" + code : crs.definition_;
    crs.name_ =
        reference->GetName() && !EQUAL(reference->GetName(), "unknown") ? reference->GetName() : crs.code_;
    if (reference->IsProjected() != 0) {
        crs.metresPerUnit_ = reference->GetLinearUnits();
        const char* method = reference->GetAttrValue("PROJECTION");
        crs.mercator_ = method != nullptr && STARTS_WITH_CI(method, "Mercator");
        crs.azimuthalEqualArea_ = method != nullptr && EQUAL(method, SRS_PT_LAMBERT_AZIMUTHAL_EQUAL_AREA);
    }
    if (crs.azimuthalEqualArea_ && crs.name_ == definition) {
        const Point centre{reference->GetProjParm(SRS_PP_LONGITUDE_OF_CENTER),
                           reference->GetProjParm(SRS_PP_LATITUDE_OF_CENTER)};
        crs.name_ = "equal-area about " + rounded(std::abs(centre.y)) + (centre.y < 0 ? "°S " : "°N ") +
                    rounded(std::abs(centre.x)) + (centre.x < 0 ? "°W" : "°E");
    }
    return crs;
}

Crs Crs::wgs84() {
    static const std::optional<Crs> crs = parse("EPSG:4326");
    if (!crs) {
        throw DataError(
            "PROJ's database of coordinate systems was not found. Install the package proj-data.");
    }
    return *crs;
}

Crs Crs::equalAreaAbout(Point centre) {
    return parse("+proj=laea +lon_0=" + rounded(centre.x) + " +lat_0=" + rounded(centre.y) +
                 " +datum=WGS84 +units=m")
        .value();
}

struct Transformation::Steps {
    std::unique_ptr<OGRCoordinateTransformation> transformation;
    std::mutex mutex;
};

Transformation::Transformation(const Crs& from, const Crs& to) {
    if (from.definition() == to.definition()) {
        return;
    }
    const GdalScope scope;
    steps_ = std::make_shared<Steps>();
    steps_->transformation.reset(OGRCreateCoordinateTransformation(spatialReference(from.definition()).get(),
                                                                   spatialReference(to.definition()).get()));
    if (!steps_->transformation) {
        throw DataError("Coordinates cannot be transformed from " + inQuotes(from.name()) + " to " +
                            inQuotes(to.name()) + ". Check the coordinate system.",
                        "crs");
    }
}

void Transformation::apply(std::span<Point> points, const Task& task) const {
    if (!steps_) {
        return;
    }
    const GdalScope scope;
    const std::scoped_lock lock(steps_->mutex);
    const std::size_t block = std::min<std::size_t>(points.size(), 16'384);
    std::vector<double> x(block);
    std::vector<double> y(block);
    std::vector<int> done(block);
    for (std::size_t first = 0; first < points.size(); first += block) {
        task.report("Projecting", double(first) / double(points.size()));
        const std::span<Point> part = points.subspan(first, std::min(block, points.size() - first));
        std::ranges::transform(part, x.begin(), &Point::x);
        std::ranges::transform(part, y.begin(), &Point::y);
        std::ranges::fill(done, 0);
        steps_->transformation->Transform(int(part.size()), x.data(), y.data(), nullptr, done.data());
        for (std::size_t k = 0; k < part.size(); ++k) {
            part[k] = done[k] != 0 ? Point{x[k], y[k]} : Point{HUGE_VAL, HUGE_VAL};
        }
    }
}

void transform(std::span<Point> points, const Crs& from, const Crs& to, const Task& task) {
    const Transformation forwards(from, to);
    forwards.apply(points, task);
    if (!to.isGeographic() || from.isGeographic()) {
        return;
    }
    // PROJ's inverse of an equal-area projection is a millimetre off, and as far again after a round trip.
    std::vector<Point> again(points.begin(), points.end());
    Transformation(to, from).apply(again, task);
    forwards.apply(again, task);
    for (std::size_t k = 0; k < points.size(); ++k) {
        if (const Point error = again[k] - points[k]; dot(error, error) < 1e-12) {
            points[k] = points[k] - error;
        }
    }
}

void transform(std::vector<Polygon>& polygons, const Crs& from, const Crs& to, const Task& task) {
    if (from.definition() == to.definition()) {
        return;
    }
    // All vertices go in one call, since setting up a transformation takes milliseconds.
    std::vector<Point> vertices;
    forEachRing(polygons, [&](Ring& ring) {
        requireFinite(ring);
        ring = divided(ring, from);
        vertices.insert(vertices.end(), ring.begin(), ring.end());
        if (vertices.size() > 20'000'000) {
            throw DataError("The study area's edges are too long to project. Check its coordinate system.");
        }
    });
    transform(vertices, from, to, task);
    auto next = vertices.begin();
    forEachRing(polygons, [&](Ring& ring) { std::ranges::generate(ring, [&] { return *next++; }); });
}

Point centreOnGlobe(std::span<const Point> degrees) {
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Point place : degrees) {
        if (std::isfinite(place.x)) {
            sum += inSpace(place);
        }
    }
    // The mean leans to where points are dense. Steps towards the farthest point bring it to the middle.
    Eigen::Vector3d centre = sum.normalized();
    std::vector<Eigen::Vector3d> directions;
    for (const Point place : degrees) {
        if (std::isfinite(place.x) && inSpace(place).normalized().dot(centre) > 0.8) {
            directions.push_back(inSpace(place).normalized());
        }
    }
    for (int step = 2; step < 200 && !directions.empty(); ++step) {
        const auto farthest =
            std::ranges::min_element(directions, {}, [&](const Eigen::Vector3d& v) { return v.dot(centre); });
        centre = (centre + (*farthest - centre) / step).normalized();
    }
    const double flattened = (1 - 6.69437999014e-3) * std::hypot(centre.x(), centre.y());
    return {std::atan2(centre.y(), centre.x()) / radiansPerDegree,
            std::atan2(centre.z(), flattened) / radiansPerDegree};
}

double worstDistortion(std::span<const Point> points, const Crs& plane) {
    constexpr double metres = 100;
    const double step = metres / plane.metresPerUnit();
    std::vector<Point> probes;
    for (const Point point : points) {
        probes.insert(probes.end(), {point, point + Point{step, 0}, point + Point{0, step}});
    }
    transform(probes, plane, Crs::wgs84());
    double worst = 0;
    for (std::size_t k = 0; k < probes.size(); k += 3) {
        // The singular values are the axes of Tissot's ellipse.
        Eigen::Matrix<double, 3, 2> jacobian;
        jacobian << inSpace(probes[k + 1]) - inSpace(probes[k]), inSpace(probes[k + 2]) - inSpace(probes[k]);
        if (jacobian.allFinite()) {
            const Eigen::Vector2d onEarth = jacobian.jacobiSvd().singularValues() / metres;
            worst = std::max({worst, std::abs(1 / onEarth(0) - 1), std::abs(1 / onEarth(1) - 1)});
        }
    }
    return worst;
}

std::optional<double> metresPer(std::string_view unit) {
    const std::string name = " " + lowerCase(unit) + " ";
    for (const auto& [names, metres] : {std::pair{" m metre metres meter meters ", 1.0},
                                        {" km kilometre kilometres kilometer kilometers ", 1000.0},
                                        {" ft foot feet ", 0.3048},
                                        {" mi mile miles ", 1609.344},
                                        {" nmi ", 1852.0}}) {
        if (std::string_view(names).find(name) != std::string_view::npos) {
            return metres;
        }
    }
    return std::nullopt;
}

void keepProjOffline() {
    OSRSetPROJEnableNetwork(FALSE);
}

} // namespace stipple
