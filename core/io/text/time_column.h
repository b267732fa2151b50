#pragma once

#include "core/base/task.h"
#include "core/io/text/number_column.h"
#include "core/io/text/time_text.h"

namespace stipple {

enum class TimeFormat {
    Number,
    Date,   ///< as text, compact digits or a year
    Serial, ///< days since 1899-12-30, as spreadsheets count
    EpochSeconds,
    EpochMilliseconds
};

/// The serial numbers of spreadsheet dates from 1990 to 2039.
inline constexpr Interval recentSerials{32'874, 51'136};

/// What is not given is worked out from the whole column.
struct TimeOptions {
    std::optional<TimeFormat> format = {};
    std::optional<DateOrder> order = {};
    std::optional<DecimalMark> mark = {};
};

/// How a table's times were read.
struct TimeReading {
    TimeFormat format = TimeFormat::Number;
    /// Set only if the dates needed an order.
    std::optional<DateOrder> order;
    bool zoned = false;
    std::vector<std::string> warnings;
    /// The years have two digits, so their century is a guess.
    bool shortYears = false;

    /// Reads one more time, such as an end of the period: as the column's are, or as an unmistakable date.
    std::optional<double> parse(std::string_view text) const;
};

struct TimeColumn {
    /// Stamps, or for TimeFormat::Number the numbers. NaN where a row has no time.
    std::vector<double> values;
    TimeReading reading;
};

/// From one column, from a date and a clock time, or from year, month, day, hour, minute and second.
/// Throws DataError if the order of day and month cannot be known.
TimeColumn readTimes(const Table& table, const std::vector<std::size_t>& columns, const TimeOptions& options,
                     const Task& task = {});

/// What a column seems to hold, by its name and a sample of its cells.
TimeFormat guessTimeFormat(const TextColumn& column);

} // namespace stipple
