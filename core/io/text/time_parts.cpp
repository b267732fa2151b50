#include "core/io/text/time_parts.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace stipple {
namespace {

std::optional<double> numberIn(std::string_view cell) {
    const std::optional<double> number = parseNumber(cell);
    return number ? number : parseWrittenNumber(cell, DecimalMark::Comma);
}

/// Digits padded with zeros, or the cell as it is if it holds no whole number.
std::string padded(std::string_view cell, std::size_t digits) {
    const double number = numberIn(cell).value_or(-1);
    if (number < 0 || number > 1e9 || number != std::floor(number)) {
        return std::string(cell);
    }
    const std::string text = std::to_string(std::lround(number));
    return std::string(digits - std::min(digits, text.size()), '0') + text;
}

bool holdsYears(const TextColumn& column) {
    return column.mostly(
        [](std::string_view cell) { return numberIn(cell) >= 1000.0 && numberIn(cell) <= 2500.0; });
}

bool holdsWholeDates(const TextColumn& column) {
    return guessTimeFormat(column) != TimeFormat::Number && !holdsYears(column);
}

} // namespace

bool holdsClockTimes(const TextColumn& column) {
    return column.mostly([](std::string_view cell) { return !numberIn(cell) && parseClock(cell); });
}

bool holdsHalvesOfDay(const TextColumn& column) {
    return column.mostly(
        [](std::string_view cell) { return lowerCase(cell) == "am" || lowerCase(cell) == "pm"; });
}

TimeParts::TimeParts(const Table& table, const std::vector<std::size_t>& columns) : table_(table) {
    std::vector<std::size_t> unnamed;
    for (const std::size_t index : columns) {
        const TextColumn& column = table.columns[index];
        ColumnRole role = meaningOf(column.name()).role;
        if (holdsHalvesOfDay(column)) {
            halfOfDay_ = index;
            continue;
        }
        if (holdsClockTimes(column)) {
            role = ColumnRole::Time;
        } else if (holdsWholeDates(column)) {
            role = wholeDate() ? ColumnRole::Time : ColumnRole::Date;
        }
        if (role < ColumnRole::Time || role > ColumnRole::Second || !columns_.emplace(role, index).second) {
            unnamed.push_back(index);
        }
    }
    assignByPosition(unnamed);
    if (!wholeDate() && !find(ColumnRole::Year)) {
        throw DataError(table.source +
                            ": the time columns hold neither a date nor a year. Add the column that does.",
                        "time");
    }
    for (const ColumnRole role :
         {ColumnRole::Year, ColumnRole::Month, ColumnRole::Week, ColumnRole::Day, ColumnRole::DayOfYear}) {
        if (wholeDate() && find(role)) {
            throw DataError(
                table.source + ": " + table.describeColumn(*find(role)) +
                    " cannot be added to the dates in " + table.describeColumn(*wholeDate()) +
                    ". Choose a column with the whole date, or separate ones for year, month and day.",
                "time");
        }
    }
    const auto clock = find(ColumnRole::Time) ? find(ColumnRole::Time) : find(ColumnRole::Hour);
    for (std::size_t row = 0; clock && row < table.rows(); ++row) {
        largestClock_ = std::max(largestClock_, numberIn(table.columns[*clock][row]).value_or(0));
    }
    if (find(ColumnRole::Hour) && !find(ColumnRole::Time) && !find(ColumnRole::Minute) &&
        largestClock_ >= 100) {
        columns_[ColumnRole::Time] =
            columns_.extract(ColumnRole::Hour).mapped(); // "hour" holds the likes of 1430
    }
}

void TimeParts::assignByPosition(const std::vector<std::size_t>& columns) {
    using enum ColumnRole;
    std::vector<ColumnRole> open{Year, Month, Day, Hour, Minute, Second};
    if (wholeDate()) {
        open = columns.size() == 1 && columns_.size() == 1 ? std::vector{Time}
                                                           : std::vector{Hour, Minute, Second};
    } else if (!find(Year) && columns.size() >= 2 && !holdsYears(table_.columns[columns[0]])) {
        if (holdsYears(table_.columns[columns[1]])) {
            std::swap(open[0], open[1]);
        } else if (columns.size() >= 3 && holdsYears(table_.columns[columns[2]])) {
            std::swap(open[0], open[2]);
            yearLast_ = true;
        }
    }
    std::erase_if(open, [&](ColumnRole role) { return columns_.contains(role); });
    if (columns.size() > open.size()) {
        throw DataError(table_.source + ": " + table_.describeColumn(columns.back()) +
                            " is one too many for a time. Leave it out.",
                        "time");
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
        columns_[open[k]] = columns[k];
    }
}

std::optional<std::size_t> TimeParts::find(ColumnRole role) const {
    const auto found = columns_.find(role);
    return found == columns_.end() ? std::nullopt : std::optional(found->second);
}

std::string_view TimeParts::cell(ColumnRole role, std::size_t row) const {
    const std::optional<std::size_t> column = find(role);
    return column && !isMissing(table_.columns[*column][row]) ? table_.columns[*column][row] : "";
}

TextColumn TimeParts::joinedDates() const {
    using enum ColumnRole;
    TextColumn dates;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
        // A missing part must spoil the date rather than shorten it.
        const auto part = [&](ColumnRole role, std::size_t digits) {
            if (!find(role)) {
                return std::string("01");
            }
            return cell(role, row).empty() ? "?" : padded(cell(role, row), digits);
        };
        const double shortYear = numberIn(cell(Year, row)).value_or(100);
        const std::string year = shortYear >= 0 && shortYear < 100
                                     ? exactText(shortYear + (shortYear < 69 ? 2000 : 1900))
                                     : part(Year, 4);
        if (find(Week) && !find(Day)) {
            dates.append(year + "-W" + part(Week, 2));
        } else if (find(DayOfYear) || (find(Day) && !find(Month))) {
            dates.append(year + "-" + part(find(DayOfYear) ? DayOfYear : Day, 3));
        } else {
            dates.append(yearLast_ ? joined({part(Day, 2), part(Month, 2), year}, "/")
                                   : joined({year, part(Month, 2), part(Day, 2)}, "-"));
        }
    }
    return dates;
}

std::optional<WrittenTime> TimeParts::clockAt(std::size_t row) const {
    using enum ColumnRole;
    std::optional<WrittenTime> clock = WrittenTime{};
    const std::string_view text = cell(Time, row);
    const std::optional<double> number = numberIn(text);
    if (!find(Time)) {
        const auto part = [&](ColumnRole role, double most) {
            const double value = cell(role, row).empty() ? 0 : numberIn(cell(role, row)).value_or(-1);
            return value >= 0 && value <= most ? value : undefined;
        };
        clock->seconds = 3600 * part(Hour, 24) + 60 * part(Minute, 60) + part(Second, 61);
    } else if (number && largestClock_ <= 24) {
        // A share of the day, as spreadsheets keep it, or hours.
        clock->seconds =
            *number >= 0 ? std::round(*number * (largestClock_ < 1 ? secondsPerDay : 3600)) : undefined;
    } else if (number && *number == std::floor(*number)) {
        clock = parseClock(padded(text, largestClock_ < 10'000 ? 4 : 6));
    } else if (clock = parseClock(text); !clock) {
        clock = parseWrittenTime(text); // spreadsheets put a dummy date before a clock time
    }
    if (clock && halfOfDay_) {
        constexpr double noon = secondsPerDay / 2;
        clock->seconds = std::fmod(clock->seconds, noon) +
                         (lowerCase(table_.columns[*halfOfDay_][row]) == "pm" ? noon : 0);
    }
    return clock;
}

void TimeParts::addClock(TimeColumn& dates) const {
    const ColumnRole first = find(ColumnRole::Time) ? ColumnRole::Time : ColumnRole::Hour;
    std::size_t blanks = 0;
    for (std::size_t row = 0; find(first) && row < table_.rows(); ++row) {
        double& stamp = dates.values[row];
        if (cell(first, row).empty()) {
            blanks += std::isnan(stamp) ? 0 : 1;
            continue;
        }
        const std::optional<WrittenTime> clock = clockAt(row);
        stamp = clock ? std::floor(stamp / secondsPerDay) * secondsPerDay + clock->seconds : undefined;
        dates.reading.zoned = dates.reading.zoned || (clock && clock->zoned);
    }
    if (blanks > 0) {
        dates.reading.warnings.push_back("Midnight was assumed for " + countText(blanks, "row") +
                                         " with a date but no time of day.");
    }
}

} // namespace stipple
