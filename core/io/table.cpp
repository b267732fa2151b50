#include "core/io/table.h"

#include "core/base/grid.h"
#include "core/base/memory.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace stipple {

TextColumn TextColumn::ofNumbers(std::string name, std::vector<double> numbers) {
    TextColumn column(std::move(name));
    for (double& number : numbers) {
        number = std::isfinite(number) ? number : undefined;
        column.append(std::isnan(number) ? "" : exactText(number));
    }
    column.numbers_ = std::move(numbers);
    return column;
}

void TextColumn::expectGrowth(double factor) {
    reserveLarge(bytes_, std::size_t(factor * double(bytes_.size())));
    reserveLarge(ends_, std::size_t(factor * double(ends_.size())));
}

std::vector<std::string_view> TextColumn::sample() const {
    constexpr std::size_t most = 400;
    std::vector<std::string_view> cells;
    const std::size_t stretches = std::min(size(), most);
    for (std::size_t k = 0; k < stretches; ++k) {
        const std::size_t first = k * size() / stretches;
        for (std::size_t row = first; row < std::min((k + 1) * size() / stretches, first + 50); ++row) {
            if (!isMissing((*this)[row])) {
                cells.push_back((*this)[row]);
                break;
            }
        }
    }
    return cells;
}

std::string Table::columnLabel(std::size_t column) const {
    return columns[column].name().empty() ? "Column " + std::to_string(column + 1) : columns[column].name();
}

std::string Table::referenceTo(std::size_t column) const {
    const std::string& name = columns[column].name();
    const bool plain =
        name.find_first_of(",=\n") == std::string::npos && name != "none" && findColumn(name) == column;
    return plain ? name : std::to_string(column + 1);
}

std::string Table::where(std::size_t row) const {
    return source + ", " + rowNoun + " " + std::to_string(lines[row]);
}

std::string Table::describeColumn(std::size_t column) const {
    const std::string& name = columns[column].name();
    return "column " + (name.empty() ? std::to_string(column + 1) : inQuotes(name));
}

std::optional<std::size_t> Table::findColumn(std::string_view nameOrNumber) const {
    const std::string_view wanted = trimmed(nameOrNumber);
    auto found =
        std::find_if(columns.begin(), columns.end(), [&](const TextColumn& c) { return c.name() == wanted; });
    if (found == columns.end()) {
        found = std::find_if(columns.begin(), columns.end(),
                             [&](const TextColumn& c) { return lowerCase(c.name()) == lowerCase(wanted); });
    }
    if (found != columns.end() && !wanted.empty()) {
        return found - columns.begin();
    }
    const double number = parseNumber(wanted).value_or(0);
    if (number >= 1 && number <= double(columns.size()) && number == std::floor(number)) {
        return std::size_t(number) - 1;
    }
    return std::nullopt;
}

bool isMissing(std::string_view cell) {
    constexpr std::array<std::string_view, 14> marks{"na",   "n/a", "#n/a", "<na>", "nan", "nat", "null",
                                                     "none", "\\n", "-",    "--",   ".",   "?",   "–"};
    return cell.empty() || (cell.size() <= 4 && (cell.back() < '0' || cell.back() > '9') &&
                            std::find(marks.begin(), marks.end(), lowerCase(cell)) != marks.end());
}

} // namespace stipple
