#include "core/io/readers/feature_reader.h"

#include "core/io/archive.h"
#include "core/io/columns/column_guess.h"
#include "core/io/compression.h"
#include "core/io/file_kind.h"
#include "core/io/gis/gis_file.h"
#include "core/io/gis/outline.h"
#include "core/io/readers/event_reader.h"
#include "core/io/readers/outline_reader.h"
#include "core/io/readers/table_reader.h"

namespace stipple {
namespace {

MapFeatures placesInTable(const InputFile& file, const Task& task) {
    const Table table = readTable(file, {}, task);
    const EventRows rows = readEvents(table, chooseColumns(table, {.time = "none"}), {}, task);
    const std::optional<std::size_t> names = table.findColumn("name");
    MapFeatures features{{}, rows.columns.degrees ? "EPSG:4326" : table.crs};
    std::vector<std::size_t> others;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        if (column != rows.columns.x && column != rows.columns.y) {
            others.push_back(column);
            features.fields.push_back(table.columnLabel(column));
        }
    }
    for (const Event& event : rows.events) {
        features.items.push_back(
            {.label = names ? std::string(table.columns[*names][event.row]) : "", .points = {event.place}});
        std::ranges::for_each(others, [&](std::size_t column) {
            features.items.back().attributes.emplace_back(table.columns[column][event.row]);
        });
    }
    return features;
}

/// Packs the file with its side files, since GDAL cannot find the files that a project holds in memory.
InputFile inOnePiece(const InputFile& file, const Task& task) {
    if (extensionOf(file.path) != ".shp") {
        return InputFile::inMemory(file.name(), readBytes(file, task));
    }
    Archive parts;
    std::ranges::for_each(partsOf(file),
                          [&](const InputFile& part) { parts[part.name()] = readBytes(part, task); });
    return InputFile::inMemory(file.name() + ".zip", zipped(parts, task));
}

MapFeatures featuresIn(const InputFile& given, const Task& task) {
    const InputFile file = decompressed(given, task);
    const FileKind kind = kindOf(file);
    if (kind == FileKind::Wkt || kind == FileKind::RData) {
        const Outline outline = readOutline(file, task);
        return featuresOf(outline, outline.named(""));
    }
    if (kind == FileKind::Text || kind == FileKind::QuakeMl || kind == FileKind::SatScan ||
        kind == FileKind::DBase) {
        return placesInTable(file, task);
    }
    const GisFile opened(file, kind, task);
    return opened.packedFile()   ? featuresIn(*opened.packedFile(), task)
           : opened.isWorkbook() ? placesInTable(file, task)
                                 : readGisFeatures(opened);
}

} // namespace

MapFeatures readFeatures(const InputFile& file, const Task& task) {
    return featuresIn(inOnePiece(mainFileOf(file), task), task);
}

MapFeatures featuresOf(const Outline& outline, const std::vector<bool>& wanted) {
    MapFeatures features{{}, outline.crs};
    for (std::size_t k = 0; k < wanted.size(); ++k) {
        if (const Outline::Feature& feature = outline.features[k]; wanted[k]) {
            features.items.push_back({parseNumber(feature.label) ? "" : feature.label, feature.polygons});
        }
    }
    return features;
}

} // namespace stipple
