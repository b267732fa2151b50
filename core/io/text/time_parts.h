#pragma once

#include "core/io/column_names.h"
#include "core/io/text/time_column.h"

#include <map>

namespace stipple {

/// A time that is spread over several columns. Names say which column is which, or else their order does.
class TimeParts {
public:
    /// Throws DataError if the columns do not make up a time.
    TimeParts(const Table& table, const std::vector<std::size_t>& columns);

    /// The column with the whole date, if there is one.
    std::optional<std::size_t> wholeDate() const { return find(ColumnRole::Date); }

    /// Without such a column, the year, month and day of each row, joined into one text.
    TextColumn joinedDates() const;

    /// Adds what the other columns say to those dates. Rows with an unknown time of day stay at midnight,
    /// with a warning.
    void complete(TimeColumn& dates) const;

private:
    void findFormOfClock();
    void addClock(TimeColumn& dates) const;
    ColumnRole firstOfClock() const { return find(ColumnRole::Time) ? ColumnRole::Time : ColumnRole::Hour; }
    void assignByPosition(const std::vector<std::size_t>& columns);
    std::optional<std::size_t> find(ColumnRole role) const;
    std::string_view cell(ColumnRole role, std::size_t row) const;
    std::optional<WrittenTime> clockAt(std::size_t row) const;

    const Table& table_;
    std::map<ColumnRole, std::size_t> columns_;
    std::optional<std::size_t> halfOfDay_;
    /// Nothing but the values says which of the first two columns is the day.
    bool yearLast_ = false;
    double largestClock_ = 0;
    /// Times of day are written like 06.15.
    bool dottedClocks_ = false;
};

/// Whether a cell for a time of day, or a part of one, has a code such as 99 for unknown.
bool isUnknownClock(std::string_view cell);
bool isUnknownClock(double number);

/// Whether the column holds times of day such as 14:05.
bool holdsClockTimes(const TextColumn& column);

/// Whether it holds nothing but AM and PM.
bool holdsHalvesOfDay(const TextColumn& column);

} // namespace stipple
