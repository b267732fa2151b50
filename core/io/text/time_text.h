#pragma once

// Single dates and clock times, as people and programs write them.

#include "core/base/calendar.h"

#include <array>

namespace stipple {

enum class DateOrder { DayFirst, MonthFirst, YearFirst };

/// A date as far as one cell can tell it. Deciding whether 01/02/2020 is in January needs the whole column.
struct WrittenTime {
    /// Year, month and day if the order is known, and otherwise as written.
    std::array<int, 3> numbers{1970, 1, 1};
    bool orderKnown = true;
    bool shortYear = false;
    /// Since midnight, less the zone's offset.
    double seconds = 0;
    bool zoned = false;
    /// Its hour, minute or second was 99, for unknown, and counts as 0.
    bool roughClock = false;

    /// Nothing if there is no such day. Two-digit years run from 1969 to 2068.
    std::optional<Stamp> stamp(DateOrder order) const;
};

/// A year, quarter, month, week or day stands for its start.
std::optional<WrittenTime> parseWrittenTime(std::string_view text);

/// A time of day alone, such as 14:05 or 2:05:30 PM +01:00, on 1970-01-01.
std::optional<WrittenTime> parseClock(std::string_view text);

/// 1 to 12 for a month's name or its abbreviation, in English and the larger languages of western Europe.
std::optional<int> monthNamed(std::string_view word);

} // namespace stipple
