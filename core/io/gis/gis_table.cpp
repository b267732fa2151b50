#include "core/io/gis/gis_table.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/gis/gis_file.h"
#include "core/io/limits.h"
#include "core/io/text/delimited.h"
#include "core/io/text/text_layout.h"
#include "core/io/text/time_text.h"

namespace stipple {
namespace {

/// GDAL writes a date cell as 2019/01/31, with the clock time if there is one.
std::string from1904(const std::string& cell) {
    const bool dateCell = cell.size() >= 10 && cell[4] == '/' && cell[7] == '/';
    const std::optional<WrittenTime> time = dateCell ? parseWrittenTime(cell) : std::nullopt;
    const std::optional<Stamp> stamp = time ? time->stamp(DateOrder::YearFirst) : std::nullopt;
    return stamp ? isoText(*stamp + 1462 * secondsPerDay) : cell;
}

/// As tab-separated text with a line for each row, so that titles and headers are found as in any table.
std::string sheetText(const GisFile& file, OGRLayer& sheet) {
    const bool shift = file.uses1904();
    std::string text;
    GIntBig line = 1;
    file.forEachFeature(sheet, [&](const OGRFeature& row) {
        text.append(std::clamp<GIntBig>(row.GetFID() - line, 0, 1 << 20), '\n');
        line = std::max(line, row.GetFID());
        for (int field = 0; field < row.GetFieldCount(); ++field) {
            std::string cell = shift ? from1904(fieldText(row, field)) : fieldText(row, field);
            std::ranges::replace_if(
                cell, [](char c) { return c == '\n' || c == '\r'; }, ' ');
            text.append(field > 0 ? "\t" : "").append(quotedCell(cell));
        }
        if (text.size() > limits::unpackedBytes) {
            throw DataError(file.name() + " has a sheet of more than 1 GB. Save it as CSV.");
        }
    });
    return text;
}

std::optional<Table> tableOfSheet(const GisFile& file, OGRLayer& sheet, const Task& task) {
    const std::string text = sheetText(file, sheet);
    const std::optional<TextLayout> layout = findLayout(text, Separator::Tab);
    if (!layout || std::ranges::count(layout->holdsValues, true) < 2) {
        return std::nullopt;
    }
    return parseDelimited(text, file.name(), Separator::Tab, task);
}

const OGRPoint* pointOf(const OGRFeature& feature) {
    const OGRGeometry* geometry = feature.GetGeometryRef();
    if (geometry && wkbFlatten(geometry->getGeometryType()) == wkbMultiPoint &&
        geometry->toMultiPoint()->getNumGeometries() == 1) {
        geometry = geometry->toMultiPoint()->getGeometryRef(0);
    }
    return geometry && wkbFlatten(geometry->getGeometryType()) == wkbPoint && geometry->IsEmpty() == 0
               ? geometry->toPoint()
               : nullptr;
}

void addFields(const OGRFeature& feature, bool kml, Table& table,
               std::map<std::string, std::size_t>& columnNamed) {
    for (int field = 0; field < feature.GetFieldCount(); ++field) {
        // A column begins with its first value, so KML's many unused fields make none.
        const std::string name = feature.GetFieldDefnRef(field)->GetNameRef();
        const std::string text = fieldText(feature, field);
        if (text.empty() || (kml && (name == "tessellate" || name == "extrude" || name == "visibility"))) {
            continue;
        }
        const auto [entry, isNew] = columnNamed.emplace(name, table.columns.size());
        TextColumn& column = isNew ? table.columns.emplace_back(name) : table.columns[entry->second];
        column.padTo(table.rows());
        if (column.size() == table.rows()) {
            column.append(text);
        }
    }
}

std::optional<Table> tableOfPoints(const GisFile& file, const std::vector<OGRLayer*>& layers) {
    Table table;
    table.source = file.name();
    table.rowNoun = "feature";
    std::map<std::string, std::size_t> columnNamed;
    TextColumn x("geometry x");
    TextColumn y("geometry y");
    bool anyPoint = false;
    for (OGRLayer* layer : layers) {
        table.crs = definitionOf(layer->GetSpatialRef());
        file.forEachFeature(*layer, [&](const OGRFeature& feature) {
            const OGRPoint* point = pointOf(feature);
            if (!point && file.layersAreFolders()) {
                return;
            }
            anyPoint = anyPoint || point != nullptr;
            addFields(feature, file.layersAreFolders(), table, columnNamed);
            x.append(point ? exactText(point->getX()) : "");
            y.append(point ? exactText(point->getY()) : "");
            table.lines.push_back(std::uint32_t(table.rows() + 1));
            if (table.columns.size() > limits::columns ||
                table.columns.size() * table.rows() > limits::cells) {
                throw DataError(file.name() + " has too many attributes. Remove those not needed.");
            }
        });
    }
    for (TextColumn& column : table.columns) {
        column.padTo(table.rows());
    }
    table.geometry = table.columns.size();
    table.columns.push_back(std::move(x));
    table.columns.push_back(std::move(y));
    return anyPoint ? std::optional(std::move(table)) : std::nullopt;
}

} // namespace

Table readGisTable(const InputFile& input, FileKind kind, const std::string& sheet, const Task& task) {
    const GisFile file(input, kind, task);
    if (file.packedText()) {
        return readDelimited(*file.packedText(), task);
    }
    const std::vector<OGRLayer*> layers =
        sheet.empty() ? file.layers() : std::vector{&file.layer(sheet, "sheet")};
    for (OGRLayer* layer : layers) {
        std::optional<Table> table =
            file.isWorkbook() ? tableOfSheet(file, *layer, task)
                              : tableOfPoints(file, file.layersAreFolders() ? layers : std::vector{layer});
        if (table && !file.layersAreFolders()) {
            table->sheet = layer->GetName();
            for (OGRLayer* each : file.layers()) {
                table->sheets.emplace_back(each->GetName());
            }
            if (sheet.empty() && layers.size() > 1) {
                table->warnings.push_back("Of the " + std::to_string(layers.size()) +
                                          " sheets or layers in " + file.name() + ", " +
                                          inQuotes(table->sheet) + " was read.");
            }
        }
        if (table) {
            return std::move(*table);
        }
    }
    throw DataError(file.name() + (sheet.empty() ? "" : ", " + inQuotes(sheet) + ",") +
                        (file.isWorkbook()
                             ? " has no rows of numbers. Give a table with one row for each event."
                             : " holds no points. If it is a boundary, open it as the window."),
                    sheet.empty() ? "" : "sheet");
}

} // namespace stipple
