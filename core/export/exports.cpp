#include "core/export/exports.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/event_order.h"
#include "core/data/pattern_cache.h"
#include "core/export/csv.h"
#include "core/geometry/ring_about.h"
#include "core/io/file_kind.h"
#include "core/io/gis/gis_writer.h"
#include "core/io/output_file.h"
#include "core/io/text/number_column.h"

#include <bit>
#include <set>
#include <sstream>

namespace stipple {
namespace {

std::string warningOnSystem(const Georeference* reference, const std::string& format,
                            const std::filesystem::path& path) {
    const std::string name = path.filename().string();
    if (reference == nullptr && format == ".geojson") {
        return name + " has plain x and y, but other programs take any GeoJSON for longitude and latitude. "
                      "For them, export a GeoPackage, or set the coordinate system first.";
    }
    if (reference != nullptr && format == ".csv" && reference->source.code() != "EPSG:4326") {
        const std::string& code = reference->source.code();
        return name + " is in " + reference->source.name() + ", which a CSV file cannot record. Give " +
               (code.starts_with("EPSG:") ? code : "that") +
               " as the coordinate system when you open it, or export a GeoPackage, which keeps it.";
    }
    return {};
}

/// GeoJSON can name only a system that has a code.
Crs systemFor(const Georeference& reference, const std::string& format) {
    return format == ".geojson" && !reference.source.code().starts_with("EPSG:") ? Crs::wgs84()
                                                                                 : reference.source;
}

/// Removes the noise that projecting there and back has added in the last digits.
void tidy(std::span<Point> places) {
    std::ranges::for_each(places, [](Point& place) {
        place = {*parseNumber(roundedText(place.x, 12)), *parseNumber(roundedText(place.y, 12))};
    });
}

std::string csvOf(const std::vector<Features::Field>& fields) {
    std::string csv;
    const auto addRow = [&](const auto& cellOf) {
        std::ranges::for_each(
            fields, [&](const Features::Field& field) { csv.append(cellOf(field)).push_back(','); });
        csv.back() = '\n';
    };
    addRow([](const Features::Field& field) { return textCell(field.name); });
    for (std::size_t row = 0; row < std::max(fields.front().numbers.size(), fields.front().texts.size());
         ++row) {
        addRow([&](const Features::Field& field) {
            return field.texts.empty() ? numberCell(field.numbers[row]) : textCell(field.texts[row]);
        });
    }
    return csv;
}

/// A column is written as numbers unless that would lose something, such as a postcode's leading zero.
Features::Field fieldOf(std::string name, const TextColumn& cells, std::span<const Event> events,
                        DecimalMark mark, bool asText) {
    Features::Field field{std::move(name)};
    field.whole = true;
    for (const Event& event : events) {
        const std::string_view cell = cells[event.row];
        const bool padded = cell.size() > 1 && (cell[0] == '+' || (cell[0] == '0' && isDigit(cell[1])));
        const bool commas = mark == DecimalMark::Comma &&
                            cell.find_first_not_of("0123456789.,eE-") == std::string_view::npos &&
                            !cell.ends_with('-');
        const std::optional<double> number = commas ? parseWrittenNumber(cell, mark) : parseNumber(cell);
        asText = asText || (!cell.empty() && cell != "NA" && (!number || padded || std::abs(*number) > 9e15));
        field.numbers.push_back(number.value_or(undefined));
        field.whole =
            field.whole && (!number || cell.find_first_not_of("-0123456789") == std::string_view::npos);
    }
    if (asText) {
        field.numbers.clear();
        std::ranges::transform(events, std::back_inserter(field.texts),
                               [&](const Event& event) { return std::string(cells[event.row]); });
    }
    return field;
}

/// Beside coordinates with decimal points, "1,2" is a list.
DecimalMark markOf(const Dataset& dataset, std::size_t column) {
    const Table& table = *dataset.source.table;
    if (const std::string given = dataset.source.get("decimal-mark"); !given.empty()) {
        return given == "comma" ? DecimalMark::Comma : DecimalMark::Point;
    }
    const std::size_t x = *dataset.rows.columns.x;
    const bool points = x != table.geometry && findDecimalMark(table, x) == DecimalMark::Point &&
                        table.columns[x].bytes().find('.') != std::string::npos;
    return points ? DecimalMark::Point : findDecimalMark(table, column).value_or(DecimalMark::Point);
}

/// The legacy format, which every version of ParaView reads, as a flat grid that Warp By Scalar raises.
std::string vtkOf(const Tabulation& surface, const std::string& name) {
    const Grid& estimate = surface.estimate();
    std::string text = "# vtk DataFile Version 3.0\n" + name +
                       "\nBINARY\nDATASET RECTILINEAR_GRID\nDIMENSIONS " + std::to_string(estimate.rows()) +
                       " " + std::to_string(estimate.columns()) + " 1\n";
    const auto addArray = [&](const std::string& heading, const std::vector<double>& values) {
        text += heading + "\n";
        for (const double value : values) { // big-endian; as text, NaN could not be read back
            for (int shift = 56; shift >= 0; shift -= 8) {
                text.push_back(char(std::bit_cast<std::uint64_t>(value) >> shift));
            }
        }
        text += "\n";
    };
    addArray("X_COORDINATES " + std::to_string(estimate.rows()) + " double", surface.axes[0].values);
    addArray("Y_COORDINATES " + std::to_string(estimate.columns()) + " double", surface.axes[1].values);
    addArray("Z_COORDINATES 1 double", {0});
    const std::string cells = std::to_string(estimate.values().size());
    text += "POINT_DATA " + cells + "\nFIELD layers " + std::to_string(surface.layers.size()) + "\n";
    for (const Layer& layer : surface.layers) {
        std::vector<double> values;
        for (std::size_t cell = 0; cell < estimate.values().size(); ++cell) {
            values.push_back(layer.values(cell % estimate.rows(), cell / estimate.rows()));
        }
        addArray(layer.name + " 1 " + cells + " double", values);
    }
    return text;
}

/// Null unless it is a surface or a field.
const Tabulation* surfaceOf(const Part& part) {
    const Tabulation* values = std::get_if<LagValues>(&part);
    values = values ? values : std::get_if<MapField>(&part);
    return values != nullptr && values->axes.size() == 2 ? values : nullptr;
}

/// A band for each slice of a series, or for each figure of a single map.
std::string geoTiffOfFields(const Part& part, const PatternCache& cache) {
    const auto* series = std::get_if<FieldSeries>(&part);
    std::vector<RasterBand> bands;
    for (const MapField& field :
         series ? std::span(series->slices) : std::span(&std::get<MapField>(part), 1)) {
        for (const Layer& layer : std::span(field.layers).first(series ? 1 : field.layers.size())) {
            if (layer.role == Layer::Role::Figure) {
                bands.push_back({layer.values, layer.label +
                                                   (layer.isLogRatio ? " (natural logarithm)" : "") +
                                                   (series != nullptr && !series->captions.empty()
                                                        ? ". " + series->captions[bands.size()]
                                                        : "")});
            }
        }
    }
    const std::shared_ptr<const Georeference>& reference = cache.provenance().georeference;
    const Box& bounds = cache.pattern().window().bounds();
    Ring corners{{bounds.x.low, bounds.y.low}, {bounds.x.high, bounds.y.high}};
    std::ranges::for_each(corners,
                          [&](Point& corner) { corner = reference ? reference->inPlane(corner) : corner; });
    return geoTiffOf(bands, boundsOf(corners), reference ? reference->plane.definition() : "");
}

std::vector<Features::Field> fieldsOf(const NumberTable& table) {
    std::vector<Features::Field> fields;
    std::ranges::transform(table.columns, std::back_inserter(fields), [](const NumberColumn& column) {
        return Features::Field{column.name, column.values, column.texts};
    });
    return fields;
}

/// Writes each cluster as its circle.
std::string exportClusters(const Clusters& clusters, const PatternCache& cache,
                           const std::filesystem::path& path) {
    const std::string format = extensionOf(path);
    const Georeference* reference = cache.provenance().georeference.get();
    if (format == ".kml" && reference == nullptr) {
        throw DataError("KML needs longitude and latitude, and these events have plain x and y. Set their "
                        "coordinate system, or export a GeoPackage.");
    }
    const Pattern& pattern = cache.pattern();
    Features features{.name = "clusters", .fields = fieldsOf(tableOf(clusters, pattern))};
    features.fields.front().whole = true;
    features.fields.push_back({"name"});
    const std::optional<Crs> system =
        reference == nullptr ? std::nullopt
                             : std::optional(format == ".kml" ? Crs::wgs84() : systemFor(*reference, format));
    for (const Clusters::Cluster& cluster : clusters.items) {
        // The ring is a little wide, so that places on the circle lie within its polygon, and a cluster of a
        // single place is visible.
        Ring ring =
            ringAbout(pattern, cluster.centre, std::max(1.0005 * cluster.radius, 1e-4 * pattern.diameter()));
        if (system && !pattern.isOnSphere()) {
            reference->moveInto(*system, ring);
        }
        features.shapes.push_back({{ring, {}}});
        features.fields.back().texts.push_back("Cluster " + std::to_string(features.shapes.size()));
    }
    features.crs = !system ? "" : pattern.isOnSphere() ? Crs::wgs84().definition() : system->definition();
    writeWhole(path, format == ".kml"    ? kmlOf(features)
                     : format == ".gpkg" ? geoPackageOf(features)
                                         : geoJsonOf(features));
    return warningOnSystem(reference, format, path);
}

/// Its x and y are in the file's coordinates already.
std::string exportSeries(const FieldSeries& series, const std::string& name, const PatternCache& cache,
                         const std::filesystem::path& path) {
    const std::string format = extensionOf(path);
    const NumberTable table = tableOf(series, cache.pattern());
    Features features{.name = name, .fields = fieldsOf(table)};
    for (std::size_t row = 0; row < table.rows(); ++row) {
        features.points.push_back({table.columns[0].values[row], table.columns[1].values[row]});
    }
    const Georeference* reference = cache.provenance().georeference.get();
    if (reference != nullptr) {
        features.crs = systemFor(*reference, format).definition();
        transform(features.points, reference->source, systemFor(*reference, format));
    }
    writeWhole(path, format == ".gpkg" ? geoPackageOf(features) : geoJsonOf(features));
    return warningOnSystem(reference, format, path);
}

/// Where each row of the part's table lies; none for a part that is not about places.
std::vector<Point> placesOfRows(const Part& part, const Pattern& pattern) {
    std::vector<Point> places;
    if (const auto* field = std::get_if<MapField>(&part)) {
        for (std::size_t cell = 0; cell < field->estimate().values().size(); ++cell) {
            places.push_back({field->positionOf(cell, 0), field->positionOf(cell, 1)});
        }
    } else if (const auto* events = std::get_if<EventColumns>(&part)) {
        for (const std::size_t k : inOrderOfRows(pattern, events->ranks)) {
            places.push_back(pattern.events()[events->ranks[k]].place);
        }
    }
    return places;
}

} // namespace

std::vector<std::string> exportFormats(const Part* part) {
    std::vector<std::string> formats{".csv", ".gpkg", ".geojson"};
    if (part != nullptr && surfaceOf(*part) != nullptr) {
        formats.emplace_back(".vtk");
    }
    if (part != nullptr && (kindOf(*part) == PartKind::MapField || kindOf(*part) == PartKind::FieldSeries)) {
        formats.emplace_back(".tif");
    }
    if (part != nullptr && kindOf(*part) == PartKind::Clusters) {
        formats.emplace_back(".kml");
    }
    return formats;
}

std::vector<std::string> mapFormats() {
    std::vector<std::string> formats = exportFormats();
    formats.insert(formats.end(), {".vtk", ".tif"});
    return formats;
}

std::vector<std::string> exportFormats(const Method& method) {
    std::vector<std::string> formats = method.gives == PartKind::MapField ? mapFormats() : exportFormats();
    if (method.gives == PartKind::FieldSeries || method.gives == PartKind::Clusters) {
        formats.emplace_back(method.gives == PartKind::Clusters ? ".kml" : ".tif");
    } else if (method.gives == PartKind::LagValues &&
               std::ranges::count(method.parameters, Parameter::Kind::Lags, &Parameter::kind) > 1) {
        formats.emplace_back(".vtk");
    }
    return formats;
}

std::string requireFormat(const std::filesystem::path& path, const std::vector<std::string>& formats,
                          const std::string& setting) {
    std::string ending = extensionOf(path);
    if (std::ranges::count(formats, ending) == 0) {
        throw SettingError(setting, inQuotes(path.filename().string()) +
                                        " does not say which format to write. End the name in " +
                                        joined(formats, ", ") + ".");
    }
    return ending;
}

std::string exportPart(const Part& part, const std::string& name, const PatternCache& cache,
                       const std::filesystem::path& path, bool diagnostics) {
    const std::string format = requireFormat(path, exportFormats(&part));
    if (format == ".vtk" || format == ".tif") {
        writeWhole(path, format == ".vtk" ? vtkOf(*surfaceOf(part), name) : geoTiffOfFields(part, cache));
        return {};
    }
    const auto* clusters = std::get_if<Clusters>(&part);
    const auto* series = std::get_if<FieldSeries>(&part);
    if ((clusters != nullptr || series != nullptr) && format == ".csv") {
        std::ostringstream csv;
        writeCsv(csv, tableOf(part, cache.pattern()));
        writeWhole(path, csv.str());
        return warningOnSystem(cache.provenance().georeference.get(), format, path);
    }
    if (clusters != nullptr || series != nullptr) {
        return clusters ? exportClusters(*clusters, cache, path) : exportSeries(*series, name, cache, path);
    }
    return exportTable(tableOf(part, cache.pattern(), diagnostics), placesOfRows(part, cache.pattern()), name,
                       cache, path);
}

std::string exportTable(const NumberTable& table, std::vector<Point> places, const std::string& name,
                        const PatternCache& cache, const std::filesystem::path& path) {
    const std::string format = requireFormat(path, exportFormats());
    if (format == ".csv") {
        std::ostringstream csv;
        writeCsv(csv, table);
        writeWhole(path, csv.str());
        const bool inPlane =
            cache.provenance().georeference && !cache.pattern().isOnSphere() && table.find("x") != nullptr;
        return inPlane ? "The x and y in " + path.filename().string() +
                             " are those of the map on screen, in " + cache.pattern().units().length +
                             ". Export a GeoPackage to have them in a named coordinate system."
                       : "";
    }
    Features features{name, {}, std::move(places), {}, fieldsOf(table)};
    if (const std::shared_ptr<const Georeference>& reference = cache.provenance().georeference;
        reference && !features.points.empty()) {
        features.crs = systemFor(*reference, format).definition();
        reference->moveInto(systemFor(*reference, format), features.points);
    }
    writeWhole(path, format == ".gpkg" ? geoPackageOf(features) : geoJsonOf(features));
    return features.points.empty() ? ""
                                   : warningOnSystem(cache.provenance().georeference.get(), format, path);
}

std::string exportEvents(const Dataset& dataset, const std::filesystem::path& path, const Task& task) {
    const std::string format = requireFormat(path, exportFormats());
    const Pattern& pattern = dataset.pattern();
    const Provenance& provenance = dataset.cache->provenance();
    std::vector<Event> events(pattern.events().begin(), pattern.events().end());
    std::ranges::stable_sort(events, {}, &Event::row);
    Features features{"events", {}, placesOf(events)};
    bool degrees = false;
    if (provenance.georeference) {
        const Crs system = systemFor(*provenance.georeference, format);
        features.crs = system.definition();
        degrees = system.isGeographic();
        provenance.georeference->moveInto(system, features.points, task);
        tidy(features.points);
    }
    std::vector<Features::Field>& fields = features.fields;
    fields = {{degrees ? "longitude" : "x"}, {degrees ? "latitude" : "y"}, {"t"}};
    const std::optional<Calendar>& calendar = pattern.units().calendar;
    for (std::size_t k = 0; k < events.size(); ++k) {
        fields[0].numbers.push_back(features.points[k].x);
        fields[1].numbers.push_back(features.points[k].y);
        calendar ? fields[2].texts.push_back(calendar->text(events[k].time))
                 : fields[2].numbers.push_back(events[k].time);
    }
    fields.resize(pattern.hasTimes() ? 3 : 2);
    std::set<std::string> taken{fields[0].name, fields[1].name, "t"};
    for (std::size_t column = 0; column < provenance.table->columns.size(); ++column) {
        if (std::ranges::count(provenance.coordinateColumns, column) == 0) {
            std::string name = provenance.table->columnLabel(column);
            while (!taken.insert(lowerCase(name)).second) {
                name += " (own)";
            }
            fields.push_back(fieldOf(name, provenance.table->columns[column], events, markOf(dataset, column),
                                     format == ".csv"));
        }
    }
    writeWhole(path, format == ".csv"    ? csvOf(fields)
                     : format == ".gpkg" ? geoPackageOf(features, task)
                                         : geoJsonOf(features, task));
    return warningOnSystem(provenance.georeference.get(), format, path);
}

std::string exportWindow(const Dataset& dataset, const std::filesystem::path& path) {
    const std::string format = requireFormat(path, exportFormats());
    const Window& window = dataset.pattern().window();
    Features features{"window", {}, {}, {window.parts()}, {{"name", {}, {dataset.name}}}};
    std::vector<Polygon>& polygons = features.shapes.front();
    if (const std::shared_ptr<const Georeference>& reference = dataset.cache->provenance().georeference) {
        features.crs = systemFor(*reference, format).definition();
        forEachRing(polygons, [&](Ring& ring) {
            std::ranges::for_each(ring, [&](Point& vertex) { vertex = reference->inPlane(vertex); });
        });
        transform(polygons, reference->plane, systemFor(*reference, format));
    }
    std::vector<Features::Field> vertices{{"x"}, {"y"}, {"ring"}};
    double number = 0;
    forEachRing(polygons, [&](const Ring& ring) {
        ++number;
        for (std::size_t k = 0; k <= ring.size(); ++k) { // closed
            vertices[0].numbers.push_back(ring[k % ring.size()].x);
            vertices[1].numbers.push_back(ring[k % ring.size()].y);
            vertices[2].numbers.push_back(number);
        }
    });
    writeWhole(path, format == ".csv"    ? csvOf(vertices)
                     : format == ".gpkg" ? geoPackageOf(features)
                                         : geoJsonOf(features));
    return warningOnSystem(dataset.cache->provenance().georeference.get(), format, path);
}

} // namespace stipple
