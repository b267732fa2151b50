#include "core/io/text/coordinate_text.h"

#include "core/base/grid.h"
#include "core/base/text.h"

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
