#include "core/io/text/coordinate_text.h"

#include "core/base/grid.h"
#include "core/base/text.h"
#include "core/io/text/record_reader.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace stipple {
namespace {

std::optional<double> parseAngle(std::string_view text) {
    constexpr std::string_view hemispheres = "NESW";
    const auto isHemisphere = [&](char c) { return hemispheres.find(c) != std::string_view::npos; };
    if (text.size() < 2) {
        return std::nullopt;
    }
    char side = text.front();
    if (isHemisphere(text.back())) {
        side = text.back();
        text.remove_suffix(1);
    } else if (isHemisphere(side) || side == '-') {
        text.remove_prefix(1);
    }
    // Without a degree sign or decimals, "N1" and "12E" are more likely codes.
    const bool marked = text.find("°") != std::string_view::npos || text.find("º") != std::string_view::npos;
    if (!marked && !(isHemisphere(side) && trimmed(text).find_first_of("., :") != std::string_view::npos)) {
        return std::nullopt;
    }
    constexpr std::array<std::string_view, 10> marks{"°", "º", "'", "\"", "′", "″", "’", "”", ":", " "};
    double angle = 0;
    double unit = 1;
    for (text = trimmed(text); !text.empty();) {
        const auto* const mark =
            std::ranges::find_if(marks, [&](std::string_view each) { return text.starts_with(each); });
        if (mark != marks.end()) {
            text.remove_prefix(mark->size());
            continue;
        }
        std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
        std::ranges::replace(digits, ',', '.');
        const std::optional<double> part = parseNumber(digits);
        if (!part || unit > 3600 || (unit > 1 && *part > 60)) {
            return std::nullopt;
        }
        angle += *part / unit;
        unit *= 60;
        text.remove_prefix(digits.size());
    }
    return unit > 1 ? std::optional(side == 'S' || side == 'W' || side == '-' ? -angle : angle)
                    : std::nullopt;
}

} // namespace

std::optional<double> parseCoordinate(std::string_view cell, DecimalMark mark) {
    const std::optional<double> number = parseWrittenNumber(cell, mark);
    return number ? number : parseAngle(cell);
}

bool couldBePlaceCode(double coordinate) {
    std::string digits = exactText(std::abs(coordinate));
    std::erase(digits, '.');
    return coordinate == 0 || coordinate == -1 ||
           (digits.size() >= 2 && digits[0] >= '7' &&
            digits.find_first_not_of(digits[0]) == std::string::npos);
}

std::optional<WrittenPair> parsePair(std::string_view cell) {
    // Open-data portals put the address before the coordinates.
    if (const std::size_t open = cell.rfind("\n("); open != std::string_view::npos) {
        cell.remove_prefix(open + 1);
    }
    const bool isPoint = lowerCase(cell.substr(0, 5)) == "point";
    const bool bracketed = cell.ends_with(')') && (isPoint || cell.starts_with('('));
    if (bracketed) {
        cell = cell.substr(0, cell.size() - 1).substr(cell.find('(') + 1);
    }
    RecordReader reader(cell, isPoint ? Separator::Blanks : Separator::Comma);
    if (!reader.next() || reader.cells().size() < 2 || (!bracketed && reader.cells().size() > 2)) {
        return std::nullopt;
    }
    // Without brackets or decimals, it may be one number with a decimal comma.
    const auto isSound = [&](std::string_view part) {
        return parseNumber(part) &&
               (bracketed || part.substr(std::min(part.find('.'), part.size())).size() > 3);
    };
    return isSound(reader.cells()[0]) && isSound(reader.cells()[1])
               ? std::optional(
                     WrittenPair{std::string(reader.cells()[0]), std::string(reader.cells()[1]), isPoint})
               : std::nullopt;
}

std::vector<double> readCoordinates(const Table& table, std::size_t column, std::optional<DecimalMark> mark) {
    std::vector<double> values = readNumbers(table, column, mark);
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (std::isnan(values[row])) {
            values[row] = parseAngle(table.columns[column][row]).value_or(undefined);
        }
    }
    return values;
}

} // namespace stipple
