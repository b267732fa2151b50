#include "core/io/text/time_column.h"

#include "core/base/error.h"
#include "core/base/grid.h"
#include "core/base/interval.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/column_names.h"
#include "core/io/text/time_parts.h"

#include <cmath>
#include <mutex>
#include <set>
#include <utility>

namespace stipple {
namespace {

constexpr std::array allOrders{DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst};

/// The serial numbers of spreadsheet dates from 1927 to 2105.
constexpr Interval likelySerials{10'000, 75'000};

double stampFromNumber(double number, TimeFormat format) {
    constexpr double serialOf1970 = 25'569;
    double stamp = format == TimeFormat::EpochMilliseconds ? number / 1000 : number;
    if (format == TimeFormat::Serial) {
        // Ten decimals of a day, as often saved, are a few microseconds off.
        stamp = std::round((number - serialOf1970) * secondsPerDay * 1000) / 1000;
    }
    return format == TimeFormat::Number || std::abs(stamp) < 10'000 * secondsPerYear ? stamp : undefined;
}

/// Without the ".0" that some programs put after whole numbers.
std::optional<WrittenTime> parseDateCell(std::string_view cell) {
    return parseWrittenTime(cell.size() > 2 && cell[cell.size() - 2] == '.' && cell.back() == '0' &&
                                    cell.find_first_not_of("0123456789") == cell.size() - 2
                                ? cell.substr(0, cell.size() - 2)
                                : cell);
}

TimeFormat formatOfNumbers(const std::vector<std::string_view>& cells, const Interval& range,
                           std::string_view name) {
    const ColumnRole role = meaningOf(name).role;
    const auto within = [&](double low, double high) { return range.low >= low && range.high <= high; };
    const auto areDates = [&] {
        const auto isDate = [](std::string_view cell) {
            const bool fraction = cell.find_first_of(".,") != std::string_view::npos && !cell.ends_with(".0");
            const std::optional<WrittenTime> time = fraction ? std::nullopt : parseDateCell(cell);
            return time && (time->stamp(DateOrder::DayFirst) || time->stamp(DateOrder::MonthFirst));
        };
        return 20 * std::size_t(std::ranges::count_if(cells, isDate)) >= 19 * cells.size();
    };
    const bool dateNamed = role == ColumnRole::Date || role == ColumnRole::Year || role == ColumnRole::Month;
    const bool compact =
        within(1.7e7, 2.2e7) || within(1.9e9, 2.1e9) || within(1.7e11, 2.2e11) || within(1.7e13, 2.2e13);
    if ((compact || (dateNamed && (within(1000, 2500) || within(1e5, 3.2e7)))) && areDates()) {
        return TimeFormat::Date;
    }
    const auto isMonthDotYear = [](std::string_view cell) {
        return cell.find('.') + 5 == cell.size() &&
               (cell.find(".19") != std::string_view::npos || cell.find(".20") != std::string_view::npos);
    };
    if (dateNamed && within(1, 13) && std::ranges::all_of(cells, isMonthDotYear)) {
        return TimeFormat::Date;
    }
    // Counts of anything that start near zero are not dates.
    const double size = std::max(-range.low, range.high);
    const bool farFromZero = dateNamed || range.low > size / 20 || range.low < -1e8;
    if (farFromZero && size > 1e11 && size < 1e13) {
        return TimeFormat::EpochMilliseconds;
    }
    if (farFromZero && size > 1e8 && size < 4.2e9) {
        return TimeFormat::EpochSeconds;
    }
    const bool plainlyNumbers = name.empty() || lowerCase(name) == "t" || role > ColumnRole::Date;
    return (role == ColumnRole::Date ? within(likelySerials.low, likelySerials.high)
                                     : !plainlyNumbers && within(recentSerials.low, recentSerials.high))
               ? TimeFormat::Serial
               : TimeFormat::Number;
}

class DateReader {
public:
    DateReader(const Table& table, const TextColumn& cells, const Task& task)
        : table_(table), cells_(cells), task_(task) {}

    TimeColumn read(std::optional<DateOrder> given) const {
        TimeColumn column{largeVector(cells_.size(), undefined), {TimeFormat::Date, {}, false, {}}};
        const Traits seen = readAs(given.value_or(DateOrder::DayFirst), column.values);
        if (seen.openOrder) {
            column.reading.order = given ? *given : findOrder();
            if (!given && column.reading.order != DateOrder::DayFirst) {
                readAs(*column.reading.order, column.values);
            }
        }
        const DateOrder order = column.reading.order.value_or(DateOrder::YearFirst);
        const auto isShort = [&](const WrittenTime& time) { return time.shortYear && time.stamp(order); };
        if (const auto row = seen.shortYear ? firstRow(isShort) : std::nullopt) {
            column.reading.warnings.push_back("Years have two digits: " + inQuotes(cells_[*row]) +
                                              " was read as " + isoText(column.values[*row]) + ".");
        }
        if (const auto row = seen.roughClock ? firstRow([&](const WrittenTime& time) {
                return time.roughClock && time.stamp(order);
            })
                                             : std::nullopt) {
            column.reading.warnings.push_back(
                "In some times of day 99 stands for unknown: " + inQuotes(cells_[*row]) + " was read as " +
                isoText(column.values[*row], true) + ".");
        }
        column.reading.zoned = seen.zoned;
        column.reading.shortYears = seen.shortYear;
        if (const auto row = seen.zoned && seen.unzoned
                                 ? firstRow([](const WrittenTime& time) { return !time.zoned; })
                                 : std::nullopt) {
            column.reading.warnings.push_back("Some times have a zone and some, such as " +
                                              inQuotes(cells_[*row]) +
                                              ", have none. Those were taken as UTC.");
        }
        return column;
    }

private:
    /// Whether any row is like this.
    struct Traits {
        bool openOrder = false;
        bool shortYear = false;
        bool zoned = false;
        bool unzoned = false;
        bool roughClock = false;

        void add(const Traits& other) {
            *this = {openOrder || other.openOrder, shortYear || other.shortYear, zoned || other.zoned,
                     unzoned || other.unzoned, roughClock || other.roughClock};
        }
    };

    Traits readAs(DateOrder order, std::vector<double>& stamps) const {
        Traits all;
        std::mutex mutex;
        forEachRange(cells_.size(), [&](std::size_t begin, std::size_t end) {
            Traits seen;
            for (std::size_t row = begin; row < end; ++row) {
                task_.check();
                if (const std::optional<WrittenTime> time = parseDateCell(cells_[row])) {
                    stamps[row] = time->stamp(order).value_or(undefined);
                    seen.add(
                        {!time->orderKnown, time->shortYear, time->zoned, !time->zoned, time->roughClock});
                }
            }
            const std::scoped_lock lock(mutex);
            all.add(seen);
        });
        return all;
    }

    /// Parses again, which costs less than keeping every row's parts.
    template <class Wanted>
    std::optional<std::size_t> firstRow(Wanted wanted) const {
        for (std::size_t row = 0; row < cells_.size(); ++row) {
            task_.check();
            if (const std::optional<WrittenTime> time = parseDateCell(cells_[row]); time && wanted(*time)) {
                return row;
            }
        }
        return std::nullopt;
    }

    DateOrder findOrder() const {
        const auto onlyAs = [&](DateOrder order, DateOrder other) {
            return firstRow([&](const WrittenTime& time) { return time.stamp(order) && !time.stamp(other); });
        };
        const auto dayFirst = onlyAs(DateOrder::DayFirst, DateOrder::MonthFirst);
        const auto monthFirst = onlyAs(DateOrder::MonthFirst, DateOrder::DayFirst);
        if (dayFirst && monthFirst) {
            throw DataError(
                table_.where(*dayFirst) + " has the day first (" + inQuotes(cells_[*dayFirst]) +
                    ") but line " + std::to_string(table_.lines[*monthFirst]) + " the month (" +
                    inQuotes(cells_[*monthFirst]) +
                    "). Correct the file, or say which order holds and the other rows will be skipped.",
                "date-order");
        }
        if (!firstRow([](const WrittenTime& time) {
                return !time.orderKnown &&
                       (time.stamp(DateOrder::DayFirst) || time.stamp(DateOrder::MonthFirst));
            })) {
            return DateOrder::YearFirst;
        }
        const DateOrder likely = monthFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
        auto open = dayFirst || monthFirst ? std::nullopt : firstRow([](const WrittenTime& time) {
            return time.stamp(DateOrder::DayFirst) != time.stamp(DateOrder::MonthFirst);
        });
        // With two-digit years, 20-03-15 could be year first too: if so, the last number ranges widely.
        const auto fitsYearFirst = [](const WrittenTime& time) {
            return !time.orderKnown && time.shortYear && time.stamp(DateOrder::YearFirst);
        };
        if (!open && !onlyAs(likely, DateOrder::YearFirst)) {
            open = firstRow([&, last = Interval()](const WrittenTime& time) mutable {
                last.include(fitsYearFirst(time) ? time.numbers[2] : undefined);
                return last.length() > 15 || (fitsYearFirst(time) && time.numbers[0] > 31);
            });
        }
        if (open) {
            throw DataError(table_.where(*open) + ": " + inQuotes(cells_[*open]) +
                                " is ambiguous, and no date in the column shows whether the day or the month "
                                "comes first. Say which it is.",
                            "date-order");
        }
        return likely;
    }

    const Table& table_;
    const TextColumn& cells_;
    const Task& task_;
};

/// A spreadsheet turns the dates that it understands into serial numbers, and leaves the others as text.
void addSerials(const Table& table, std::size_t column, TimeColumn& dates) {
    const TextColumn& cells = table.columns[column];
    bool said = false;
    for (std::size_t row = 0; row < cells.size(); ++row) {
        if (!std::isnan(dates.values[row])) {
            continue;
        }
        const std::optional<double> number = parseEitherNumber(cells[row]);
        if (number && likelySerials.contains(*number)) {
            dates.values[row] = stampFromNumber(*number, TimeFormat::Serial);
            if (!std::exchange(said, true)) {
                dates.reading.warnings.push_back(
                    "The numbers among the dates in " + table.describeColumn(column) +
                    " were taken as spreadsheet dates: " + std::string(cells[row]) + " is " +
                    isoText(dates.values[row]) + ".");
            }
        }
    }
}

void addTextDates(const Table& table, std::size_t column, std::optional<DateOrder> order, TimeColumn& serials,
                  const Task& task) {
    if (std::ranges::none_of(serials.values, [](double value) { return std::isnan(value); })) {
        return;
    }
    try {
        const TimeColumn dates = DateReader(table, table.columns[column], task).read(order);
        std::ranges::transform(serials.values, dates.values, serials.values.begin(),
                               [](double serial, double date) { return std::isnan(serial) ? date : serial; });
        serials.reading.order = dates.reading.order;
        std::ranges::copy(dates.reading.warnings, std::back_inserter(serials.reading.warnings));
    } catch (const DataError& error) { // the serial numbers are still good
        serials.reading.warnings.push_back(std::string("The dates written as text were skipped. ") +
                                           error.what());
    }
}

/// A spreadsheet that expects the month first converts 02/03 wrongly and leaves 13/03 as text, or the
/// reverse.
void warnOfExchangedDays(const Table& table, std::size_t column, TimeColumn& read) {
    const TextColumn& cells = table.columns[column];
    std::size_t left = 0;
    std::set<double> converted;
    for (std::size_t row = 0; row < cells.size(); row += 1 + cells.size() / 1000) {
        if (std::isnan(read.values[row])) {
            continue;
        }
        const std::optional<WrittenTime> time = parseDateCell(cells[row]);
        const bool text = time && !time->orderKnown;
        if (text != (civilOf(read.values[row]).day > 12)) {
            return;
        }
        text ? void(++left) : void(converted.insert(read.values[row]));
    }
    if (left >= 3 && converted.size() >= 5) {
        read.reading.warnings.push_back(
            "In " + table.describeColumn(column) +
            " a spreadsheet has converted just the dates up to the 12th of a month, and has probably "
            "exchanged their day and month. Go back to the file as it was before the spreadsheet opened it.");
    }
}

TimeColumn readOneColumn(const Table& table, std::size_t column, const TimeOptions& options,
                         const Task& task) {
    const TextColumn& cells = table.columns[column];
    const TimeFormat format = options.format ? *options.format : guessTimeFormat(cells);
    if (format == TimeFormat::Date) {
        TimeColumn dates = DateReader(table, cells, task).read(options.order);
        addSerials(table, column, dates);
        warnOfExchangedDays(table, column, dates);
        return dates;
    }
    const bool epoch = format == TimeFormat::EpochSeconds || format == TimeFormat::EpochMilliseconds;
    TimeColumn read{readNumbers(table, column, options.mark), {format, {}, epoch, {}}};
    std::ranges::transform(read.values, read.values.begin(),
                           [&](double number) { return stampFromNumber(number, format); });
    const auto first = std::ranges::find_if(read.values, [](double value) { return !std::isnan(value); });
    if (!options.format && format == TimeFormat::Number && first != read.values.end() &&
        (meaningOf(cells.name()).role == ColumnRole::Date || *first > 1e14 ||
         (*first > 1.9e6 && *first < 2.5e6 && lowerCase(cells.name()) != "t"))) {
        read.reading.warnings.push_back(
            "The values in " + table.describeColumn(column) + ", such as " +
            inQuotes(cells[first - read.values.begin()]) +
            ", were taken as plain numbers. If they are dates, write them like 2020-01-31.");
    }
    if (!options.format && format != TimeFormat::Number && first != read.values.end()) {
        read.reading.warnings.push_back("The numbers in " + table.describeColumn(column) + " were taken as " +
                                        (epoch ? "Unix times" : "spreadsheet dates") + ": " +
                                        std::string(cells[first - read.values.begin()]) + " is " +
                                        isoText(*first) + ". If they are not, set the time format.");
    }
    if (format == TimeFormat::Serial) {
        addTextDates(table, column, options.order, read, task);
        warnOfExchangedDays(table, column, read);
    }
    return read;
}

} // namespace

TimeFormat guessTimeFormat(const TextColumn& column) {
    std::vector<std::string_view> numbers;
    std::size_t dates = 0;
    Interval range;
    for (const std::string_view cell : column.sample()) {
        const auto number = parseWrittenNumber(cell, DecimalMark::Point);
        if (const auto value = number ? number : parseWrittenNumber(cell, DecimalMark::Comma);
            value && (number || !parseWrittenTime(cell) || cell.find(',') != std::string_view::npos)) {
            numbers.push_back(cell);
            range.include(*value);
        } else if (parseWrittenTime(cell)) {
            ++dates;
        }
    }
    // Bare years may outnumber the full dates among which they stand.
    if (dates > numbers.size() || (dates > 0 && range.low >= 1000 && range.high <= 2500)) {
        return TimeFormat::Date;
    }
    if (dates > 0 && likelySerials.contains(range.low) && likelySerials.contains(range.high)) {
        return TimeFormat::Serial;
    }
    return numbers.empty() ? TimeFormat::Number : formatOfNumbers(numbers, range, column.name());
}

TimeColumn readTimes(const Table& table, const std::vector<std::size_t>& columns, const TimeOptions& options,
                     const Task& task) {
    if (columns.size() == 1) {
        return readOneColumn(table, columns.front(), options, task);
    }
    const TimeParts parts(table, columns);
    TimeColumn read = parts.wholeDate() ? readOneColumn(table, *parts.wholeDate(), options, task)
                                        : DateReader(table, parts.joinedDates(), task).read(options.order);
    if (read.reading.format == TimeFormat::Number) {
        throw DataError(table.source + ": " + table.describeColumn(columns.front()) +
                            " holds no dates. Choose one column of times, a date and a clock time, or year, "
                            "month, day and so on.",
                        "time");
    }
    parts.complete(read);
    return read;
}

std::optional<double> TimeReading::parse(std::string_view text) const {
    const std::optional<double> number = parseNumber(text);
    if (format == TimeFormat::Number || (number && format != TimeFormat::Date)) {
        const double value = stampFromNumber(number.value_or(undefined), format);
        return std::isnan(value) ? std::nullopt : std::optional(value);
    }
    const std::optional<WrittenTime> time = parseWrittenTime(trimmed(text));
    if (!time || order) {
        return time ? time->stamp(*order) : std::nullopt;
    }
    std::optional<Stamp> found;
    for (const DateOrder each : allOrders) {
        const std::optional<Stamp> stamp = time->stamp(each);
        if (found && stamp && stamp != found) {
            return std::nullopt;
        }
        found = found ? found : stamp;
    }
    return found;
}

} // namespace stipple
