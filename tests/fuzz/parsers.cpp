// A libFuzzer target for each parser, chosen by STIPPLE_PARSER. A refusal is fine; any other exception, a
// sanitizer's report or a broken promise is a finding.

#include "core/base/error.h"
#include "core/io/gis/gis_outline.h"
#include "core/io/readers/attribute.h"
#include "core/io/readers/event_reader.h"
#include "core/io/readers/outline_reader.h"
#include "core/io/readers/satscan.h"
#include "core/io/readers/table_reader.h"
#include "core/io/text/coordinate_text.h"
#include "core/io/text/delimited.h"
#include "core/io/text/nesting.h"
#include "core/methods/second_order/lag_plan.h"

#include <cmath>
#include <cstdlib>

namespace stipple {
namespace {

void require(bool promise) {
    if (!promise) {
        std::abort();
    }
}

void interpret(const Table& table) {
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        require(table.columns[column].size() == table.rows() &&
                table.findColumn(table.referenceTo(column)).has_value());
    }
    require(readAttribute(table, 0).values.size() == table.rows());
    EventRows rows = readEvents(table, chooseColumns(table, {}), {});
    if (rows.columns.degrees) {
        requireDegrees(table, rows);
    }
    require(rows.skippedSummary(table).empty() == (rows.events.size() == table.rows()));
}

void table(const std::string& bytes) {
    if (!bytes.starts_with("PK")) { // archives are GDAL's to parse
        interpret(readTable(InputFile::inMemory("fuzz.csv", bytes)));
    }
}

void time(const std::string& text) {
    parseClock(text);
    const std::optional<WrittenTime> written = parseWrittenTime(text);
    for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
        const std::optional<Stamp> stamp = written ? written->stamp(order) : std::nullopt;
        if (stamp && civilOf(*stamp).year >= 1 && civilOf(*stamp).year <= 9999) {
            require(std::abs(*parseWrittenTime(isoText(*stamp))->stamp(order) - *stamp) < 1e-3);
        }
    }
}

void number(const std::string& text) {
    for (const DecimalMark mark : {DecimalMark::Point, DecimalMark::Comma}) {
        require(!std::isnan(parseCoordinate(text, mark).value_or(0)));
    }
}

void satScan(const std::string& text) {
    // A count in the millions is valid, and would only slow the search.
    std::string few = text;
    std::erase_if(few, [digits = 0](char c) mutable {
        return (c | 32) == 'e' || (digits = c >= '0' && c <= '9' ? digits + 1 : 0) > 4;
    });
    const std::size_t border = std::min(few.find('\0'), few.size());
    interpret(
        parseSatScan(few.substr(0, border), few.substr(std::min(border + 1, few.size())), "fuzz.cas", {}));
}

void window(const std::string& bytes) {
    if (!bytes.starts_with("PK")) {
        require(!readOutline(InputFile::inMemory("fuzz.csv", bytes)).polygonsOf("").empty());
    }
}

void nesting(const std::string& text) {
    requireShallowBrackets(text, "fuzz");
    requireShallowTags(text, "fuzz");
}

void settings(const std::string& text) {
    static const Table rows = parseDelimited("x,y,kind\n1,2,a\n3,4,b\n", "fuzz.csv");
    if (text.find('=') != std::string::npos) {
        require(rowsMeeting(rows, text).size() == 2);
    } else {
        require(std::ranges::is_sorted(axisParameters(Dimension::Length).lags.lagsIn({{"r", text}})));
    }
}

} // namespace
} // namespace stipple

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace stipple;
    static const auto parser =
        std::map<std::string, void (*)(const std::string&)>{
            {"table", table},   {"time", stipple::time}, {"number", number},    {"satscan", satScan},
            {"window", window}, {"nesting", nesting},    {"settings", settings}}
            .at(std::getenv("STIPPLE_PARSER"));
    try {
        parser(std::string(data, data + size));
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
