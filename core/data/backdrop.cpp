#include "core/data/backdrop.h"

#include "core/base/error.h"
#include "core/data/georeference.h"
#include "core/data/pattern_cache.h"
#include "core/io/gis/raster.h"

namespace stipple {

Backdrop loadBackdrop(const PatternCache& cache, const InputFile& file, const Task& task) {
    const Raster raster(file, task);
    const Box& bounds = cache.pattern().window().bounds();
    std::vector<Point> places;
    for (const double y : cellCentres(bounds.y, Backdrop::side)) {
        std::ranges::transform(cellCentres(bounds.x, Backdrop::side), std::back_inserter(places),
                               [y](double x) {
                                   return Point{x, y};
                               });
    }
    if (const std::shared_ptr<const Georeference>& reference = cache.provenance().georeference) {
        reference->moveInto(reference->systemOf(raster.crs()), places, task);
    }
    Interval range;
    for (Point& place : places) {
        place = raster.toPixel(place);
        range.include(raster.at(place, 0));
    }
    if (range.empty()) {
        throw DataError(file.name() + " has no value within the window. Check that it covers it, in the "
                                      "events' coordinates or in a named system.");
    }
    const auto colourAt = [&](Point pixel) -> std::uint32_t {
        const auto byte = [](double value) { return value > 0 ? std::uint32_t(std::min(value, 255.0)) : 0; };
        const double value = raster.at(pixel, 0);
        if (raster.isColour()) {
            const double scale = range.high > 255 ? 255 / range.high : 1;
            return byte(scale * value) << 16 | byte(scale * raster.at(pixel, 1)) << 8 |
                   byte(scale * raster.at(pixel, 2));
        }
        if (value >= 0 && value < double(raster.palette().size())) {
            return raster.palette()[std::size_t(value)];
        }
        return 0x010101 *
               byte(245 - 145 * (range.length() > 0 ? range.share(value) : 0)); // light enough to draw on
    };
    Backdrop backdrop;
    std::ranges::transform(places, std::back_inserter(backdrop.pixels), [&](Point pixel) {
        return std::isnan(raster.at(pixel, 0)) ? 0 : 0xff000000 | colourAt(pixel);
    });
    return backdrop;
}

} // namespace stipple
