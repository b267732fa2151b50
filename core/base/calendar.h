#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// Seconds since 1970-01-01 00:00, in the Gregorian calendar and without leap seconds.
using Stamp = double;

inline constexpr double secondsPerDay = 86'400;
inline constexpr double secondsPerYear = 365.2425 * secondsPerDay;
inline constexpr double secondsPerMonth = secondsPerYear / 12;

struct CivilTime {
    int year = 1970;
    int month = 1;
    int day = 1;
    double second = 0; ///< of the day
};

/// Nothing if there is no such day.
std::optional<Stamp> stampOf(const CivilTime& time);
/// To the millisecond.
CivilTime civilOf(Stamp stamp);

/// ISO 8601, with the clock time if it is asked for or is not midnight.
std::string isoText(Stamp stamp, bool withClock = false);

/// The seconds in "seconds", "minutes", "hours", "days", "weeks", "months" or "years", singular or short too.
std::optional<double> secondsPer(std::string_view unit);

/// How a pattern's times stand for dates: they count units from 1970.
struct Calendar {
    double secondsPerUnit = secondsPerDay;
    /// For dates known to the month or year. All months are then equally long, so that lags come in equal
    /// steps.
    bool evenMonths = false;
    bool hasClock = false;
    /// The data gave time zones, and are now in UTC.
    bool utc = false;

    double timeOf(Stamp stamp) const;
    Stamp stampAt(double time) const;
    std::string text(double time) const;
};

} // namespace stipple
