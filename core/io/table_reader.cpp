#include "core/io/table_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/gis/gis_table.h"
#include "core/io/satscan.h"
#include "core/io/text/delimited.h"
#include "core/io/text/encoding.h"

#include <algorithm>

namespace stipple {
namespace {

Table readSatScan(const InputFile& file, std::optional<bool> degrees, const Task& task) {
    const std::optional<InputFile> coordinates = fileBeside(file, ".geo");
    if (!coordinates) {
        throw DataError(file.name() + " is a SaTScan case file without coordinates. Put " +
                        file.path.stem().string() + ".geo beside it.");
    }
    return parseSatScan(readText(file, task).utf8, readText(*coordinates, task).utf8, file.name(), degrees,
                        task);
}

/// Gives a table whose places are written as POINT (x y) two columns of coordinates, if it has no others.
void splitPointColumn(Table& table) {
    const auto isCoordinate = [](const TextColumn& column) {
        const ColumnRole role = meaningOf(column.name()).role;
        return role == ColumnRole::Longitude || role == ColumnRole::X;
    };
    const auto isPoint = [](std::string_view cell) {
        return cell.ends_with(')') && lowerCase(cell.substr(0, 5)) == "point";
    };
    const auto points =
        std::ranges::find_if(table.columns, [&](const TextColumn& column) { return column.mostly(isPoint); });
    if (points == table.columns.end() || std::ranges::any_of(table.columns, isCoordinate)) {
        return;
    }
    TextColumn x("geometry x");
    TextColumn y("geometry y");
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string_view cell = (*points)[row];
        const std::size_t open = cell.find('(') + 1;
        RecordReader reader(isPoint(cell) ? cell.substr(open, cell.size() - open - 1) : "",
                            Separator::Blanks);
        const bool read = reader.next() && reader.cells().size() >= 2;
        x.append(read ? reader.cells()[0] : cell);
        y.append(read ? reader.cells()[1] : cell);
    }
    table.geometry = table.columns.size();
    table.columns.push_back(std::move(x));
    table.columns.push_back(std::move(y));
}

} // namespace

Table readTable(const InputFile& given, const TableOptions& options, const Task& task) {
    const InputFile file = mainFileOf(given);
    switch (const FileKind kind = kindOf(file)) {
    case FileKind::Text: {
        Table table = readDelimited(file, task);
        splitPointColumn(table);
        return table;
    }
    case FileKind::SatScan:
        return readSatScan(file, options.degrees, task);
    case FileKind::Wkt:
        throw DataError(file.name() + " holds a boundary and no events. Open it as the window.");
    case FileKind::OldWorkbook:
        throw DataError(file.name() +
                        " is an old or password-protected Office file. Save it as plain .xlsx or CSV.");
    default:
        return readGisTable(file, kind, options.sheet, task);
    }
}

} // namespace stipple
