#include "core/io/readers/satscan.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/io/text/record_reader.h"

#include <array>
#include <cmath>
#include <map>

namespace stipple {
namespace {

struct Locations {
    std::map<std::string, std::pair<std::string, std::string>, std::less<>> byName;
    bool couldBeDegrees = true;
};

Separator separatorOf(std::string_view text) {
    RecordReader reader(text, Separator::Blanks);
    return reader.next() && reader.cells().size() < 3 && reader.text().find(',') != std::string_view::npos
               ? Separator::Comma
               : Separator::Blanks;
}

Locations locationsIn(std::string_view text) {
    Locations locations;
    for (RecordReader reader(text, separatorOf(text)); reader.next();) {
        const auto& cells = reader.cells();
        if (cells.size() >= 3 && parseNumber(cells[1]) && parseNumber(cells[2])) {
            locations.byName[std::string(cells[0])] = {std::string(cells[1]), std::string(cells[2])};
            locations.couldBeDegrees = locations.couldBeDegrees && std::abs(*parseNumber(cells[1])) <= 90 &&
                                       std::abs(*parseNumber(cells[2])) <= 180;
        }
    }
    return locations;
}

/// The two coordinates, the date and the location come before the covariates.
constexpr std::size_t fixedColumns = 4;

void addCase(Table& table, std::string_view first, std::string_view second, const RecordReader& line) {
    const auto cell = [&](std::size_t k) {
        return k < line.cells().size() ? line.cells()[k] : std::string_view();
    };
    const std::array<std::string_view, fixedColumns> fixed{first, second, cell(2), cell(0)};
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
        table.columns[k].append(k < fixedColumns ? fixed[k] : cell(k - 1));
    }
    table.lines.push_back(std::uint32_t(line.line()));
}

} // namespace

Table parseSatScan(std::string_view cases, std::string_view coordinates, const std::string& source,
                   std::optional<bool> degrees, const Task& task) {
    const Locations locations = locationsIn(coordinates);
    Table table;
    table.source = source;
    if (!degrees && locations.couldBeDegrees) {
        table.warnings.emplace_back(
            "The SaTScan coordinates were taken as latitude and longitude. If they are x and y, "
            "set the coordinate system to \"planar\".");
    }
    const bool angles = degrees.value_or(locations.couldBeDegrees);
    table.columns = {TextColumn(angles ? "latitude" : "x"), TextColumn(angles ? "longitude" : "y"),
                     TextColumn("date"), TextColumn("location")};

    std::size_t bytes = 0;
    for (RecordReader reader(cases, separatorOf(cases)); reader.next();) {
        task.check();
        const auto& cells = reader.cells();
        const double count = cells.size() >= 2 ? parseNumber(cells[1]).value_or(-1) : -1;
        if (count < 0 && reader.offset() == 0) {
            continue; // a header
        }
        const std::string where = source + ", line " + std::to_string(reader.line());
        if (count < 0 || count != std::floor(count)) {
            throw DataError(where +
                            " has no whole number of cases after its location. Correct or remove it.");
        }
        const auto place = locations.byName.find(cells[0]);
        const auto& [first, second] =
            place == locations.byName.end() ? std::pair<std::string, std::string>() : place->second;
        while (table.columns.size() < std::min(cells.size() + 1, fixedColumns + 20)) {
            table.columns.emplace_back("covariate " + std::to_string(table.columns.size() - fixedColumns + 1))
                .padTo(table.rows());
        }
        bytes += std::size_t(std::min(count, 1e9)) * (reader.text().size() + first.size() + second.size());
        if (count > double(limits::rows - table.rows()) || bytes > limits::fileBytes) {
            throw DataError(where + " brings the cases past " + countText(limits::rows, "row") +
                            " or 4 GB. Split the file by period.");
        }
        for (auto copies = std::size_t(count); copies > 0; --copies) {
            addCase(table, first, second, reader);
        }
    }
    if (table.rows() == 0) {
        throw DataError(source + " has no cases. Give a location, a count and a time on each line.");
    }
    return table;
}

} // namespace stipple
