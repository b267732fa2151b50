#include "core/base/calendar.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>

namespace stipple {

namespace chrono = std::chrono;

std::optional<Stamp> stampOf(const CivilTime& time) {
    if (std::abs(time.year) > 30'000 || time.month < 1 || time.month > 12 || time.day < 1 || time.day > 31) {
        return std::nullopt;
    }
    const chrono::year_month_day date = chrono::year(time.year) / time.month / time.day;
    if (!date.ok()) {
        return std::nullopt;
    }
    return double(chrono::sys_days(date).time_since_epoch().count()) * secondsPerDay + time.second;
}

CivilTime civilOf(Stamp stamp) {
    constexpr double millisecondsPerDay = 1000 * secondsPerDay;
    const double milliseconds =
        std::round(1000 * std::clamp(stamp, -25'000 * secondsPerYear, 25'000 * secondsPerYear));
    const double days = std::floor(milliseconds / millisecondsPerDay);
    const chrono::year_month_day date{chrono::sys_days(chrono::days(int(days)))};
    return {int(date.year()), int(unsigned(date.month())), int(unsigned(date.day())),
            (milliseconds - days * millisecondsPerDay) / 1000};
}

std::string isoText(Stamp stamp, bool withClock) {
    const CivilTime time = civilOf(stamp);
    const auto milliseconds = int(std::lround(1000 * time.second));
    std::array<char, 80> buffer{};
    std::snprintf(buffer.data(), buffer.size(), "%04d-%02d-%02dT%02d:%02d:%02d.%03d", time.year, time.month,
                  time.day, milliseconds / 3'600'000, milliseconds / 60'000 % 60, milliseconds / 1000 % 60,
                  milliseconds % 1000);
    std::string text = buffer.data();
    if (milliseconds % 1000 != 0) {
        return text;
    }
    return text.substr(0, text.find(withClock || milliseconds != 0 ? '.' : 'T'));
}

std::optional<double> secondsPer(std::string_view unit) {
    struct Unit {
        std::string_view name;
        std::string_view symbol;
        double seconds;
    };
    constexpr std::array<Unit, 7> units{{{"second", "s", 1},
                                         {"minute", "min", 60},
                                         {"hour", "h", 3600},
                                         {"day", "d", secondsPerDay},
                                         {"week", "wk", 7 * secondsPerDay},
                                         {"month", "mo", secondsPerMonth},
                                         {"year", "yr", secondsPerYear}}};
    const std::string name = lowerCase(unit);
    for (const Unit& each : units) {
        if (name == each.symbol || name == each.name || name == std::string(each.name) + "s") {
            return each.seconds;
        }
    }
    return std::nullopt;
}

double Calendar::timeOf(Stamp stamp) const {
    if (evenMonths) {
        const CivilTime time = civilOf(stamp);
        stamp = (12 * (time.year - 1970) + time.month - 1) * secondsPerMonth +
                (time.day - 1) * secondsPerDay + time.second;
    }
    return stamp / secondsPerUnit;
}

Stamp Calendar::stampAt(double time) const {
    const double seconds = time * secondsPerUnit;
    if (!evenMonths) {
        return seconds;
    }
    const double months = std::floor(std::clamp(seconds / secondsPerMonth + 1e-9, -3e5, 3e5));
    const double years = std::floor(months / 12);
    return stampOf({1970 + int(years), 1 + int(months - 12 * years), 1, seconds - months * secondsPerMonth})
        .value_or(0);
}

std::string Calendar::text(double time) const {
    return isoText(stampAt(time), hasClock || utc) + (utc ? "Z" : "");
}

} // namespace stipple
