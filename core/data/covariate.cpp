#include "core/data/covariate.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/data/georeference.h"
#include "core/data/pattern_cache.h"
#include "core/geometry/nearest.h"
#include "core/io/gis/raster.h"
#include "core/io/readers/feature_reader.h"
#include "core/io/table.h"
#include "core/io/text/number_column.h"
#include "core/io/text/record_reader.h"

namespace stipple {
namespace {

constexpr std::size_t mostLevels = 30;

std::vector<double> valuesAt(std::span<const Point> places, const std::function<double(Point)>& valueOf) {
    std::vector<double> values(places.size());
    forEachRange(places.size(), [&](std::size_t begin, std::size_t end) {
        std::ranges::transform(places.subspan(begin, end - begin), &values[begin], valueOf);
    });
    return values;
}

Covariate rasterCovariate(const InputFile& file, const std::string& name, const PatternCache& cache,
                          const Task& task) {
    return {name, [raster = std::make_shared<const Raster>(file, task),
                   reference = cache.provenance().georeference](std::span<const Point> given) {
                std::vector<Point> places(given.begin(), given.end());
                if (reference) {
                    reference->moveInto(reference->systemOf(raster->crs()), places);
                }
                return valuesAt(places, [&](Point place) { return raster->at(raster->toPixel(place), 0); });
            }};
}

MapFeatures featuresInPlane(const InputFile& file, const PatternCache& cache, const Task& task) {
    MapFeatures features = readFeatures(file, task);
    if (const Georeference* reference = cache.provenance().georeference.get()) {
        const auto forEachPoint = [&](const auto& visit) {
            const auto along = [&](Ring& points) { std::ranges::for_each(points, visit); };
            for (MapFeature& feature : features.items) {
                forEachRing(feature.polygons, along);
                std::ranges::for_each(feature.lines, along);
                along(feature.points);
            }
        };
        reference->bringAll(features.crs, forEachPoint, task);
    }
    return features;
}

/// Finds the feature whose polygons hold a place.
class PolygonFinder {
public:
    explicit PolygonFinder(MapFeatures features) : features_(std::move(features)) {
        for (const MapFeature& feature : features_.items) {
            Box& box = bounds_.emplace_back();
            forEachRing(feature.polygons, [&](const Ring& ring) {
                std::ranges::for_each(ring, [&](Point vertex) { box.include(vertex); });
            });
        }
    }

    std::optional<std::size_t> operator()(Point place) const {
        for (std::size_t k = 0; k < bounds_.size(); ++k) {
            if (bounds_[k].contains(place) && polygonsHold(features_.items[k].polygons, place)) {
                return k;
            }
        }
        return std::nullopt;
    }

private:
    MapFeatures features_;
    std::vector<Box> bounds_;
};

Covariate distanceCovariate(MapFeatures features, const CovariateSource& source, const PatternCache& cache) {
    std::vector<Segment> segments;
    for (const MapFeature& feature : features.items) {
        forEachRing(feature.polygons, [&](const Ring& ring) {
            forEachEdge(ring, [&](Point from, Point to) { segments.push_back({from, to}); });
        });
        for (const std::vector<Point>& line : feature.lines) {
            for (std::size_t k = 1; k < line.size(); ++k) {
                segments.push_back({line[k - 1], line[k]});
            }
        }
        std::ranges::for_each(feature.points, [&](Point point) { segments.push_back({point, point}); });
    }
    std::erase_if(segments,
                  [](const Segment& segment) { return !std::isfinite(dot(segment.from, segment.to)); });
    if (segments.empty()) {
        throw DataError(InputFile{source.path}.name() +
                            " has nothing on this map to measure distances to. Check its coordinate system.",
                        "covariates");
    }
    return {source.name(),
            [nearest = NearestSegments(segments), holder = std::make_shared<const PolygonFinder>(
                                                      std::move(features))](std::span<const Point> places) {
                return valuesAt(places,
                                [&](Point place) { return (*holder)(place) ? 0 : nearest.distance(place); });
            },
            cache.pattern().units().length};
}

Covariate attributeCovariate(MapFeatures features, const CovariateSource& source) {
    const std::string file = InputFile{source.path}.name();
    const auto field = std::size_t(std::ranges::find(features.fields, lowerCase(source.column), lowerCase) -
                                   features.fields.begin());
    if (field == features.fields.size()) {
        throw DataError(
            file + " has no attribute " + inQuotes(source.column) + "." +
                (features.fields.empty() ? "" : " Choose from " + joined(features.fields, ", ") + "."),
            "covariates");
    }
    TextColumn cells;
    std::ranges::for_each(features.items, [&](const MapFeature& feature) {
        cells.append(field < feature.attributes.size() ? feature.attributes[field] : "");
    });
    const bool numbers = cells.mostly(parseEitherNumber);
    Covariate covariate{source.name(), {}};
    std::vector<double> values;
    for (std::size_t k = 0; k < cells.size(); ++k) {
        if (numbers || isMissing(cells[k])) {
            values.push_back(parseEitherNumber(cells[k]).value_or(undefined));
            continue;
        }
        values.push_back(double(std::ranges::find(covariate.levels, cells[k]) - covariate.levels.begin()));
        if (values.back() == double(covariate.levels.size())) {
            covariate.levels.emplace_back(cells[k]);
        }
        if (covariate.levels.size() > mostLevels) {
            throw DataError("The attribute " + inQuotes(source.column) + " of " + file + " has over " +
                                std::to_string(mostLevels) +
                                " different words. Choose one of numbers, or of a few categories.",
                            "covariates");
        }
    }
    covariate.at = [values, holder = std::make_shared<const PolygonFinder>(std::move(features))](
                       std::span<const Point> places) {
        return valuesAt(places, [&](Point place) {
            const std::optional<std::size_t> k = (*holder)(place);
            return k ? values[*k] : undefined;
        });
    };
    return covariate;
}

} // namespace

CovariateSource CovariateSource::of(const std::string& text) {
    // A "#" before the file's ending is part of the file's name.
    const std::size_t mark = text.find('#', std::min(text.find('.', text.rfind('/') + 1), text.size()));
    return {text.substr(0, mark), mark == std::string::npos ? "" : text.substr(mark + 1)};
}

std::string CovariateSource::name() const {
    return !column.empty() ? column
           : isBuiltIn()   ? path.substr(examplePrefix.size())
                           : std::filesystem::path(path).stem().string();
}

std::vector<std::string> covariatesIn(const std::string& list) {
    std::vector<std::string> items =
        list.empty() || list == noCovariates ? std::vector<std::string>() : cellsOf(list);
    std::erase(items, "");
    return items;
}

Covariate readCovariate(const CovariateSource& source, const PatternCache& cache, const Task& task) {
    if (source.isBuiltIn()) {
        const auto& own = cache.provenance().covariates;
        if (!own.contains(source.name())) {
            throw DataError("The covariate " + inQuotes(source.name()) +
                                " does not come with this pattern. Leave it out, or give a file.",
                            "covariates");
        }
        const std::string& file = own.at(source.name());
        return rasterCovariate(exampleFile(file), source.name(), cache, task);
    }
    const InputFile file{source.path};
    if (isRasterFile(file)) {
        return rasterCovariate(file, source.name(), cache, task);
    }
    MapFeatures features = featuresInPlane(file, cache, task);
    return source.column.empty() ? distanceCovariate(std::move(features), source, cache)
                                 : attributeCovariate(std::move(features), source);
}

} // namespace stipple
