#include "core/data/georeference.h"
#include "core/data/pattern_cache.h"
#include "core/data/source.h"
#include "core/geometry/window_integrals.h"
#include "core/io/gis/raster.h"
#include "core/methods/intensity/field_intensity.h"
#include "core/methods/intensity/given_intensity.h"

namespace stipple {
namespace {

/// A raster, and the way between a pattern's plane and its pixels.
class PlacedRaster {
public:
    PlacedRaster(const PatternCache& cache, const std::string& path, const Task& task)
        : raster_({path}, task), reference_(cache.provenance().georeference), integrals_(raster_.bands()) {
        if (reference_) {
            crs_ = reference_->systemOf(raster_.crs());
        }
        integrate(cache.pattern().window(), task);
    }

    std::size_t bands() const { return raster_.bands(); }
    double integral(std::size_t band) const { return integrals_[band]; }

    double at(Point pixel, std::size_t band) const {
        const double value = raster_.at(pixel, band);
        return std::isnan(value) ? 0 : value;
    }

    void toPixels(std::span<Point> places, const Task& task) const {
        if (reference_) {
            reference_->moveInto(crs_, places, task);
        }
        std::ranges::for_each(places, [&](Point& place) { place = raster_.toPixel(place); });
    }

private:
    std::vector<Polygon> inPixels(std::vector<Polygon> parts, const Task& task) const {
        const auto forEachVertex = [&](const auto& move) {
            forEachRing(parts, [&](Ring& ring) { std::ranges::transform(ring, ring.begin(), move); });
        };
        if (reference_) {
            forEachVertex([&](Point vertex) { return reference_->inPlane(vertex); });
            transform(parts, reference_->plane, crs_, task);
        }
        forEachVertex([&](Point vertex) { return raster_.toPixel(vertex); });
        return parts;
    }

    /// The area in the plane of a pixel at each of these points.
    std::vector<double> pixelAreas(const std::vector<Point>& pixels, const Task& task) const {
        constexpr double step = 0.01;
        std::vector<Point> corners;
        for (const Point pixel : pixels) {
            corners.insert(corners.end(), {raster_.toMap(pixel), raster_.toMap(pixel + Point{step, 0}),
                                           raster_.toMap(pixel + Point{0, step})});
        }
        if (reference_) {
            transform(corners, crs_, reference_->plane, task);
        }
        std::vector<double> areas;
        for (std::size_t k = 0; k < corners.size(); k += 3) {
            areas.push_back(std::abs(cross(corners[k + 1] - corners[k], corners[k + 2] - corners[k])) *
                            std::pow((reference_ ? reference_->scale : 1) / step, 2));
        }
        return areas;
    }

    /// Integrates along lines through every row of pixels, since a town may be a single pixel.
    void integrate(const Window& window, const Task& task) {
        for (const Polygon& part : inPixels(window.parts(), task)) {
            const Box bounds = boundsOf(part.outer);
            const Interval rows{std::max(bounds.y.low, 0.0), std::min(bounds.y.high, raster_.size().y)};
            const double spacing = 1 / std::ceil(2048 / rows.length());
            std::vector<Point> lines;
            for (double k = std::floor(rows.low / spacing); rows.length() > 0 && k * spacing < rows.high;
                 ++k) {
                lines.push_back({bounds.x.centre(), (k + 0.5) * spacing});
            }
            const std::vector<double> areas = pixelAreas(lines, task);
            for (std::size_t line = 0; line < lines.size(); ++line) {
                task.check();
                const std::vector<double> xs = crossingsAt(part, lines[line].y);
                for (std::size_t k = 1; k < xs.size(); k += 2) {
                    addChord({std::max(xs[k - 1], 0.0), std::min(xs[k], raster_.size().x)}, lines[line].y,
                             spacing * areas[line]);
                }
            }
        }
    }

    void addChord(Interval chord, double y, double weight) {
        for (double x = chord.low; x < chord.high;) {
            const double next = std::min(std::floor(x) + 1, chord.high);
            for (std::size_t band = 0; band < bands(); ++band) {
                integrals_[band] += weight * (next - x) * at({(x + next) / 2, y}, band);
            }
            x = next;
        }
    }

    Raster raster_;
    std::shared_ptr<const Georeference> reference_;
    Crs crs_;
    std::vector<double> integrals_;
};

} // namespace

std::unique_ptr<IntensityModel> rasterIntensity(const Request& request, const std::string& path) {
    const std::string key = "raster " + path + versionOfFilesIn({{"intensity", "raster:" + path}});
    const auto raster =
        request.cache.frameMemo().get(key, [&] { return PlacedRaster(request.cache, path, request.task); });
    const auto bandAt = [bands = raster->bands(), period = request.cache.pattern().period()](double time) {
        return std::min(std::size_t(period.share(time) * double(bands)), bands - 1);
    };
    const Field::Function function = [=](Point pixel, double time) {
        return raster->at(pixel, bandAt(time));
    };
    return fieldIntensity(
        request, {key, [=] { return Field::Function(function); },
                  [raster, task = request.task](std::span<Point> places) { raster->toPixels(places, task); },
                  int(raster->bands()), [=](double time) { return raster->integral(bandAt(time)); }});
}

} // namespace stipple
