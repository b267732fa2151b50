#include "core/io/columns/column_profile.h"

#include "core/base/text.h"
#include "core/io/text/coordinate_text.h"
#include "core/io/text/time_parts.h"

#include <set>

namespace stipple {
namespace {

std::size_t decimalsOf(std::string_view cell) {
    if (cell.find("°") != std::string_view::npos) {
        return 4;
    }
    const std::size_t mark = cell.find_last_of(".,");
    const std::size_t last = cell.find_last_of("123456789");
    return mark != std::string_view::npos && last != std::string_view::npos && last > mark ? last - mark : 0;
}

bool countsRows(const TextColumn& column) {
    bool counts = column.size() > 3;
    for (std::size_t row = 1; counts && row < std::min<std::size_t>(column.size(), 50); ++row) {
        counts = parseNumber(column[row]) == parseNumber(column[row - 1]).value_or(-2) + 1;
    }
    return counts;
}

Interval rangeWithoutStrays(std::vector<double> numbers) {
    if (!std::ranges::all_of(numbers, couldBePlaceCode)) {
        std::erase_if(numbers, couldBePlaceCode);
    }
    std::ranges::sort(numbers);
    const std::size_t strays = numbers.size() / 50;
    return {numbers[strays], numbers[numbers.size() - 1 - strays]};
}

void lookForDigitClocks(const std::string& name, const std::vector<std::string_view>& cells,
                        ColumnProfile& profile) {
    const int perMinute = profile.range.high > 2400 ? 100 : 1;
    std::size_t faults = 0;
    std::set<int> telling;
    std::set<int> hours;
    bool padded = false;
    for (const std::string_view cell : cells) {
        const double number = parseNumber(cell).value_or(-1);
        if (isUnknownClock(cell)) {
            continue;
        }
        const int digits =
            number >= 0 && number <= 2400 * perMinute && (perMinute > 1 || number == std::floor(number))
                ? int(number)
                : -1;
        const int minutes = digits / perMinute % 100;
        if (digits < 0 || minutes > 59 || digits % perMinute > 61) {
            ++faults;
            continue;
        }
        hours.insert(digits / perMinute / 100);
        padded = padded || (cell.size() == (perMinute == 1 ? 4 : 6) && cell.front() == '0');
        if (minutes % 50 != 0 && digits / perMinute >= 100) {
            telling.insert(digits / perMinute);
        }
    }
    profile.fitsDigitClocks = 50 * faults <= cells.size();
    const std::string lower = lowerCase(name);
    const bool named = lower.find("24") != std::string::npos || lower.find("hhmm") != std::string::npos ||
                       lower.find("clock") != std::string::npos;
    // Numbers that are not clock times would have 60 to 99 in the place of the minutes two times in five.
    profile.digitClocks = profile.fitsDigitClocks && lower != "t" && !hours.empty() && *hours.rbegin() > 0 &&
                          ((profile.name.role == ColumnRole::Time && (named || padded)) ||
                           (telling.size() >= 12 && hours.size() >= 4));
}

} // namespace

ColumnProfile::ColumnProfile(const TextColumn& column)
    : name(meaningOf(column.name())), format(guessTimeFormat(column)) {
    const std::vector<std::string_view> cells = column.sample();
    std::vector<std::size_t> places;
    for (const std::string_view cell : cells) {
        std::optional<double> number = parseCoordinate(cell, DecimalMark::Point);
        if (number = number ? number : parseCoordinate(cell, DecimalMark::Comma); number) {
            numbers.push_back(*number);
            places.push_back(decimalsOf(cell));
        }
    }
    if (2 * numbers.size() <= cells.size()) {
        numbers.clear();
        writtenDates = format != TimeFormat::Number && column.mostly([](std::string_view cell) {
            return parseWrittenTime(cell) || parseNumber(cell);
        });
        writtenClocks = holdsClockTimes(column);
        return;
    }
    // Serial numbers among dates are dates, however many they are.
    writtenDates = format == TimeFormat::Serial && std::ranges::any_of(cells, [](std::string_view cell) {
                       return !parseEitherNumber(cell) && parseWrittenTime(cell);
                   });
    range = rangeWithoutStrays(numbers);
    std::ranges::sort(places);
    decimals = places[places.size() / 2];
    identifies = decimals == 0 && (countsRows(column) || namesIdentifier(column.name()));
    lookForDigitClocks(column.name(), cells, *this);
}

bool ColumnProfile::keepsTo(const Interval& allowed, bool whole) const {
    std::size_t within = 0;
    std::size_t outside = 0;
    for (const double number : numbers) {
        if (allowed.contains(number) && (!whole || number == std::floor(number))) {
            ++within;
        } else if (!isUnknownClock(number) && 10 * ++outside > numbers.size()) {
            return false;
        }
    }
    return 2 * within > numbers.size();
}

double ColumnProfile::nameScore() const {
    switch (name.strength) {
    case 4:
        return 2.6;
    case 3:
        return 2.4;
    case 2:
        return name.secondary ? 0.6 : 1.2;
    case 0:
        return 0;
    default:
        return -1.5;
    }
}

TableProfile::TableProfile(const Table& whole) : table(whole), sample(whole.sampled(400)) {
    for (const TextColumn& column : table.columns) {
        columns.emplace_back(column);
        hasHeader = hasHeader || !column.name().empty();
    }
}

} // namespace stipple
