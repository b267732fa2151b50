#include "core/io/text/time_parts.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace stipple {
namespace {

/// Digits padded with zeros, or the cell as it is if it holds no whole number.
std::string padded(std::string_view cell, std::size_t digits) {
    const double number = parseEitherNumber(cell).value_or(-1);
    if (number < 0 || number > 1e9 || number != std::floor(number)) {
        return std::string(cell);
    }
    const std::string text = std::to_string(std::lround(number));
    return std::string(digits - std::min(digits, text.size()), '0') + text;
}

bool holdsYears(const TextColumn& column) {
    return column.mostly([](std::string_view cell) {
        return parseEitherNumber(cell) >= 1000.0 && parseEitherNumber(cell) <= 2500.0;
    });
}

bool holdsWholeDates(const TextColumn& column) {
    return guessTimeFormat(column) != TimeFormat::Number && !holdsYears(column);
}

/// For dates such as 202101 and 2021-01.
bool holdsMonthsOfYears(const TextColumn& column) {
    return column.mostly([](std::string_view cell) { return cell.size() == 6 || cell.size() == 7; });
}

} // namespace

bool isUnknownClock(double number) {
    constexpr std::array codes{88.0, 98.0, 99.0, 999.0, 8888.0, 9999.0, 999'999.0, -1.0, -9.0, -99.0, -999.0};
    return std::ranges::count(codes, number) > 0;
}

bool isUnknownClock(std::string_view cell) {
    const std::optional<double> number = parseNumber(cell);
    return number ? isUnknownClock(*number) : cell.size() <= 7 && lowerCase(cell).starts_with("unk");
}

bool holdsClockTimes(const TextColumn& column) {
    return column.mostly([](std::string_view cell) { return !parseEitherNumber(cell) && parseClock(cell); });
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
        role = role == ColumnRole::Other && resembles(column.name(), ColumnRole::Minute) ? ColumnRole::Minute
                                                                                         : role;
        if (holdsHalvesOfDay(column)) {
            halfOfDay_ = index;
            continue;
        }
        if (holdsClockTimes(column)) {
            role = ColumnRole::Time;
        } else if (holdsWholeDates(column)) {
            role = wholeDate() ? ColumnRole::Time : ColumnRole::Date;
        } else if (role == ColumnRole::Month && find(ColumnRole::Hour) &&
                   abbreviates(column.name(), ColumnRole::Minute)) {
            role = ColumnRole::Minute;
        } else if (role == ColumnRole::Date && columns.size() >= 3 && !wholeDate() &&
                   index != columns.front()) {
            role = ColumnRole::Day;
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
        if (wholeDate() && find(role) &&
            !(role == ColumnRole::Day && holdsMonthsOfYears(table.columns[*wholeDate()]))) {
            throw DataError(
                table.source + ": " + table.describeColumn(*find(role)) +
                    " cannot be added to the dates in " + table.describeColumn(*wholeDate()) +
                    ". Choose a column with the whole date, or separate ones for year, month and day.",
                "time");
        }
    }
    findFormOfClock();
}

void TimeParts::findFormOfClock() {
    for (std::size_t row = 0; find(firstOfClock()) && row < table_.rows(); ++row) {
        largestClock_ = std::max(largestClock_, parseEitherNumber(cell(firstOfClock(), row)).value_or(0));
    }
    // Decimal hours would have other digits after the point than 00 to 59.
    const auto isDotted = [](std::string_view cell) {
        return cell.size() >= 4 && cell[cell.size() - 3] == '.' && cell[cell.size() - 2] < '6';
    };
    const std::vector<std::string_view> clocks = find(ColumnRole::Time)
                                                     ? table_.columns[*find(ColumnRole::Time)].sample()
                                                     : std::vector<std::string_view>();
    dottedClocks_ = largestClock_ > 1 && std::set(clocks.begin(), clocks.end()).size() >= 12 &&
                    std::ranges::all_of(clocks, isDotted);
    if (find(ColumnRole::Time) && !find(ColumnRole::Hour) && find(ColumnRole::Minute) && largestClock_ > 0 &&
        largestClock_ <= 24) {
        columns_[ColumnRole::Hour] = columns_.extract(ColumnRole::Time).mapped(); // "hora" beside "minutos"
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
        throw DataError(
            table_.source + ": " + table_.describeColumn(columns.back()) +
                " is not needed, since the other columns already give the whole time. Leave it out.",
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
    const std::string_view text = column ? table_.columns[*column][row] : "";
    const bool ofClock = role == ColumnRole::Time || role >= ColumnRole::Hour;
    return isMissing(text) || (ofClock && isUnknownClock(text)) ? "" : text;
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
        const double shortYear = parseEitherNumber(cell(Year, row)).value_or(100);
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
    const std::optional<double> number = parseEitherNumber(text);
    if (!find(Time)) {
        const auto part = [&](ColumnRole role, double most) {
            const double value =
                cell(role, row).empty() ? 0 : parseEitherNumber(cell(role, row)).value_or(-1);
            return value >= 0 && value <= most ? value : undefined;
        };
        clock->seconds = 3600 * part(Hour, 24) + 60 * part(Minute, 60) + part(Second, 61.9999);
    } else if (number && largestClock_ <= 24 && !dottedClocks_) {
        // A share of the day, as spreadsheets keep it, or hours.
        clock->seconds =
            *number >= 0 ? std::round(*number * (largestClock_ < 1 ? secondsPerDay : 3600)) : undefined;
    } else if (number && *number == std::floor(*number) && !dottedClocks_) {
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

void TimeParts::complete(TimeColumn& dates) const {
    for (std::size_t row = 0; wholeDate() && find(ColumnRole::Day) && row < table_.rows(); ++row) {
        const double day = parseEitherNumber(cell(ColumnRole::Day, row)).value_or(0);
        double& stamp = dates.values[row];
        const CivilTime month =
            std::isnan(stamp) || day < 1 || day > 31 ? CivilTime{.day = 0} : civilOf(stamp);
        stamp = month.day == 0 ? undefined : stampOf({month.year, month.month, int(day)}).value_or(undefined);
    }
    if (const auto year = find(ColumnRole::Year); year && !holdsYears(table_.columns[*year])) {
        dates.reading.warnings.push_back("The years in " + table_.describeColumn(*year) +
                                         " have two digits, and were taken to run from 1969 to 2068.");
    }
    addClock(dates);
}

void TimeParts::addClock(TimeColumn& dates) const {
    const ColumnRole first = firstOfClock();
    std::size_t blanks = 0;
    std::size_t wholeHours = 0;
    for (std::size_t row = 0; find(first) && row < table_.rows(); ++row) {
        double& stamp = dates.values[row];
        if (cell(first, row).empty()) {
            blanks += std::isnan(stamp) ? 0 : 1;
            continue;
        }
        const std::optional<WrittenTime> clock = clockAt(row);
        wholeHours += (clock && clock->roughClock) ||
                              (find(ColumnRole::Minute) && cell(ColumnRole::Minute, row).empty())
                          ? 1
                          : 0;
        stamp = clock ? std::floor(stamp / secondsPerDay) * secondsPerDay + clock->seconds : undefined;
        dates.reading.zoned = dates.reading.zoned || (clock && clock->zoned);
    }
    if (blanks > 0) {
        dates.reading.warnings.push_back("Midnight was assumed for " + countText(blanks, "row") +
                                         " with a date but no known time of day.");
    }
    if (wholeHours > 0) {
        dates.reading.warnings.push_back("The time of day is known only in part for " +
                                         countText(wholeHours, "row") + ". The unknown part counts as 0.");
    }
}

} // namespace stipple
