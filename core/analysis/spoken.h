#pragma once

// Lags and effects in everyday words, for readings.

#include "core/analysis/tabulation.h"
#include "core/geometry/pattern.h"

namespace stipple {

/// The question that all comparisons with shuffled times answer.
inline constexpr const char* interactionQuestion = "Do place and time interact?";

/// The unit in which people would say a lag: metres for 0.2 km, or hours for 0.5 days. One that is not known
/// is kept.
struct SpokenUnit {
    SpokenUnit(double lag, Dimension dimension, const std::string& unit);

    std::string name;
    /// How many of it make one of the pattern's own.
    double factor = 1;
};

/// Such as "200 m" or "1 hour".
std::string spokenLag(double value, Dimension dimension, const std::string& unit, int digits = 3);

/// "within 200 m and 7 days of each other", or "at the same place and within 1 day of each other".
std::string withinText(double distance, double delay, const Units& units);

/// "200 m and 7 days".
std::string scaleText(double distance, double delay, const Units& units);

/// "within 5 km and 14 days", or "at the same place and within 14 days".
std::string withinScaleText(double distance, double delay, const Units& units);

/// "at 5 km and 14 days".
std::string cellScaleText(const Tabulation& values, std::size_t cell);

/// "up to 80 km and 60 days".
std::string reachText(const Tabulation& values);

/// "a distance of 5 km and a delay of 14 days". A cell on the first lag may stand for any shorter one, and
/// says so.
std::string lagsOfCellText(const Tabulation& values, std::size_t cell);

/// "distances of 1 km to 80 km and delays up to 60 days".
std::string lagsExaminedText(const Tabulation& values);

/// "118 pairs against 74.9".
std::string pairsAgainstText(double observed, double expected);

/// "1.6 times as common as place and season explain: 118 pairs against 74.9". Some pairs must be expected.
std::string excessText(double observed, double expected);

enum class DateDetail { Year, Day, Clock };

/// How finely to write dates: by the year for times that are rounded to years, and otherwise with the time of
/// day if that is wanted.
DateDetail dateDetailFor(double rounding, const Units& units, bool withClock);

/// "3 May 2004", perhaps with the clock, or for undated times "t = 12 days".
std::string momentText(double time, const Units& units, DateDetail detail);

/// "3 to 17 May 2004", "3 May 2004" or "t = 12 to 26 days".
std::string stretchText(Interval times, const Units& units, DateDetail detail);

/// Where the first sentence of a reading ends.
std::size_t endOfFirstSentence(std::string_view reading);

/// "0.35 to 0.46", or "none" if an end is NaN.
std::string intervalText(double lower, double upper);

/// "a, b and c".
std::string listText(std::vector<std::string> items, std::string_view conjunction = "and");

/// "1.6 times" or "2.0 times", with no more digits than such a figure deserves.
std::string timesText(double ratio);

} // namespace stipple
