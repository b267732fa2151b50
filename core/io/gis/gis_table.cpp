#include "core/io/gis/gis_table.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/gis/gis_file.h"
#include "core/io/limits.h"
#include "core/io/text/delimited.h"
#include "core/io/text/text_layout.h"
#include "core/io/text/time_text.h"

namespace stipple {
namespace {

/// GDAL writes a date cell as 2019/01/31 10:20:30. A time of day alone falls on day 0, in 1899.
std::string sheetCell(const std::string& cell, bool from1904) {
    const bool dateCell = cell.size() >= 19 && cell[4] == '/' && cell[7] == '/' && cell[13] == ':';
    const std::optional<WrittenTime> time = dateCell ? parseWrittenTime(cell) : std::nullopt;
    const std::optional<Stamp> stamp = time ? time->stamp(DateOrder::YearFirst) : std::nullopt;
    if (!stamp || time->zoned) {
        return cell;
    }
    return cell.starts_with("1899/12/30") ? cell.substr(11)
                                          : isoText(*stamp + (from1904 ? 1462 * secondsPerDay : 0));
}

/// As tab-separated text with a line for each row, so that titles and headers are found as in any table.
std::string sheetText(const GisFile& file, OGRLayer& sheet) {

    std::string text;
    GIntBig line = 1;
    file.forEachFeature(sheet, [&](const OGRFeature& row) {
        text.append(std::clamp<GIntBig>(row.GetFID() - line, 0, 1 << 20), '\n');
        line = std::max(line, row.GetFID());
        for (int field = 0; field < row.GetFieldCount(); ++field) {
            std::string cell = sheetCell(fieldText(row, field), file.uses1904());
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

/// Whether a sheet is short and its column names say nothing of places. Any later sheet is then preferred.
bool seemsSummary(const Table& table) {
    return !table.geometry && table.rows() < 100 &&
           std::ranges::none_of(table.columns, [](const TextColumn& column) {
               const ColumnRole role = meaningOf(column.name()).role;
               return column.name().empty() || role == ColumnRole::Latitude || role == ColumnRole::Y;
           });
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
        // A column is created at its first value, so KML's many unused fields give no columns.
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
        table.crs = file.crsOf(*layer);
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
            requireWithinLimits(table.rows(), table.columns.size(), file.name());
        });
    }
    for (TextColumn& column : table.columns) {
        column.padTo(table.rows());
    }
    // A table without shapes, such as a .dbf, has its places in ordinary columns.
    if (!anyPoint && layers.size() == 1 && layers.front()->GetGeomType() == wkbNone &&
        file.layers().size() == 1 && table.columns.size() >= 2) {
        return table;
    }
    table.geometry = table.columns.size();
    table.columns.push_back(std::move(x));
    table.columns.push_back(std::move(y));
    return anyPoint ? std::optional(std::move(table)) : std::nullopt;
}

} // namespace

Table readGisTable(const GisFile& file, const std::string& sheet, const Task& task) {
    const std::vector<OGRLayer*> all = file.layers();
    std::vector<std::string> names;
    std::ranges::transform(all, std::back_inserter(names), [](OGRLayer* layer) { return layer->GetName(); });
    const std::vector<OGRLayer*> layers =
        sheet.empty() ? all : std::vector{all[findSheet(names, sheet, file.name())]};
    std::optional<Table> first;
    for (OGRLayer* layer : layers) {
        std::optional<Table> table =
            file.isWorkbook() ? tableOfSheet(file, *layer, task)
                              : tableOfPoints(file, file.layersAreFolders() ? layers : std::vector{layer});
        if (table && !file.layersAreFolders()) {
            table->setSheet(names, std::ranges::find(all, layer) - all.begin(), !sheet.empty());
        }
        if (table && !seemsSummary(*table)) {
            return std::move(*table);
        }
        if (!first) {
            first = std::move(table);
        }
    }
    if (first) {
        return std::move(*first);
    }
    throw DataError(file.name() + (sheet.empty() ? "" : ", " + inQuotes(sheet) + ",") +
                        (file.isWorkbook()
                             ? " has no rows of numbers. Give a table with one row for each event."
                             : " holds no points. If it is a boundary, open it as the study area."),
                    sheet.empty() ? "" : "sheet");
}

} // namespace stipple
