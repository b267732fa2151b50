#include "core/io/readers/table_reader.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/gis/gis_table.h"
#include "core/io/readers/satscan.h"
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

/// The two numbers of "POINT (x y)", or of "(latitude, longitude)" as open-data portals write places.
std::optional<std::pair<std::string, std::string>> numbersOfPlace(std::string_view cell, bool wkt) {
    if (!cell.ends_with(')') || !(wkt ? lowerCase(cell.substr(0, 5)) == "point" : cell.starts_with('('))) {
        return std::nullopt;
    }
    const std::size_t open = cell.find('(') + 1;
    RecordReader reader(cell.substr(open, cell.size() - open - 1),
                        wkt ? Separator::Blanks : Separator::Comma);
    if (!reader.next() || reader.cells().size() < 2 || !parseNumber(reader.cells()[0]) ||
        !parseNumber(reader.cells()[1])) {
        return std::nullopt;
    }
    return std::pair<std::string, std::string>(reader.cells()[0], reader.cells()[1]);
}

/// Gives a table with its places in one column two columns of coordinates, if it has no others.
void splitPlaces(Table& table, bool wkt) {
    const auto isCoordinate = [](const TextColumn& column) {
        const ColumnRole role = meaningOf(column.name()).role;
        return role == ColumnRole::Longitude || role == ColumnRole::X;
    };
    const auto places = std::ranges::find_if(table.columns, [&](const TextColumn& column) {
        return column.mostly([&](std::string_view cell) { return numbersOfPlace(cell, wkt); });
    });
    if (places == table.columns.end() || std::ranges::any_of(table.columns, isCoordinate)) {
        return;
    }
    TextColumn first(wkt ? "geometry x" : "latitude");
    TextColumn second(wkt ? "geometry y" : "longitude");
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const auto numbers = numbersOfPlace((*places)[row], wkt);
        first.append(numbers ? std::string_view(numbers->first) : (*places)[row]);
        second.append(numbers ? std::string_view(numbers->second) : (*places)[row]);
    }
    if (wkt) {
        table.geometry = table.columns.size();
    } else {
        table.warnings.push_back("The pairs in " + table.describeColumn(places - table.columns.begin()) +
                                 " were taken as latitude and longitude.");
    }
    table.columns.push_back(std::move(first));
    table.columns.push_back(std::move(second));
}

} // namespace

Table readTable(const InputFile& given, const TableOptions& options, const Task& task) {
    const InputFile file = mainFileOf(given);
    switch (const FileKind kind = kindOf(file)) {
    case FileKind::Text: {
        Table table = readDelimited(file, task);
        splitPlaces(table, true);
        splitPlaces(table, false);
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
