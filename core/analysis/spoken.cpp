#include "core/analysis/spoken.h"

#include "core/base/text.h"

namespace stipple {
namespace {

/// Years and months serve only for whole numbers of them.
const char* unitOfTimeFor(double seconds) {
    for (const char* name : {"years", "months"}) {
        if (const double count = seconds / *secondsPer(name);
            count > 0.5 && std::abs(std::remainder(count, 1)) < 1e-9) {
            return name;
        }
    }
    for (const char* name : {"days", "hours", "minutes"}) {
        if (seconds >= 0.9999 * *secondsPer(name)) {
            return name;
        }
    }
    return "seconds";
}

/// Puts one lag for each axis into words.
std::string lagsSpoken(const Tabulation& values, const std::function<double(std::size_t)>& lagOn) {
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < values.axes.size(); ++k) {
        parts.push_back(spokenLag(lagOn(k), values.axes[k].dimension, values.axes[k].unit, 2));
    }
    return joined(parts, " and ");
}

std::string nounOf(const Axis& axis) {
    return axis.dimension == Dimension::Length ? "distance"
           : axis.dimension == Dimension::Time ? "delay"
                                               : "lag";
}

} // namespace

SpokenUnit::SpokenUnit(double lag, Dimension dimension, const std::string& unit) : name(unit) {
    const std::optional<double> seconds = dimension == Dimension::Time ? secondsPer(unit) : std::nullopt;
    if (seconds && lag > 0 && (lag < 1 || *seconds <= secondsPerDay)) {
        name = unitOfTimeFor(lag * *seconds);
        factor = *seconds / *secondsPer(name);
    } else if (unit == "km" && lag > 0 && lag < 0.9995) {
        name = "m";
        factor = 1000;
    } else if (unit == "m" && lag >= 1000) {
        name = "km";
        factor = 1e-3;
    }
}

std::string spokenLag(double value, Dimension dimension, const std::string& unit, int digits) {
    const SpokenUnit spoken(value, dimension, unit);
    return quantityText(value * spoken.factor, spoken.name, digits);
}

std::string withinText(double distance, double delay, const Units& units) {
    const std::string space =
        spokenLag(distance, Dimension::Length, units.length) + (units.length.empty() ? " in space" : "");
    const std::string time =
        spokenLag(delay, Dimension::Time, units.time) + (units.time.empty() ? " in time" : "");
    if (distance == 0) {
        return delay == 0 ? "at the same place and time"
                          : "at the same place and within " + time + " of each other";
    }
    return delay == 0 ? "at the same time and within " + space + " of each other"
                      : "within " + space + " and " + time + " of each other";
}

std::string scaleText(double distance, double delay, const Units& units) {
    return spokenLag(distance, Dimension::Length, units.length) + " and " +
           spokenLag(delay, Dimension::Time, units.time);
}

std::string withinScaleText(double distance, double delay, const Units& units) {
    const std::string within = withinText(distance, delay, units);
    return distance > 0 && delay > 0 ? "within " + scaleText(distance, delay, units)
                                     : within.substr(0, within.find(" of each other"));
}

std::string cellScaleText(const Tabulation& values, std::size_t cell) {
    return "at " + lagsSpoken(values, [&](std::size_t axis) { return values.positionOf(cell, axis); });
}

std::string reachText(const Tabulation& values) {
    return "up to " + lagsSpoken(values, [&](std::size_t axis) { return values.axes[axis].values.back(); });
}

DateDetail dateDetailFor(double rounding, const Units& units, bool withClock) {
    const bool yearly = units.calendar && rounding * units.calendar->secondsPerUnit > 0.99 * secondsPerYear;
    return yearly ? DateDetail::Year : withClock ? DateDetail::Clock : DateDetail::Day;
}

std::string momentText(double time, const Units& units, DateDetail detail) {
    if (!units.calendar) {
        return "t = " + quantityText(time, units.time, 4);
    }
    constexpr std::array months{"January", "February", "March",     "April",   "May",      "June",
                                "July",    "August",   "September", "October", "November", "December"};
    const Stamp stamp = units.calendar->stampAt(time);
    const CivilTime date = civilOf(stamp);
    if (detail == DateDetail::Year) {
        return std::to_string(date.year);
    }
    const std::string iso = isoText(stamp, true);
    return (units.calendar->evenMonths ? "" : std::to_string(date.day) + " ") + months.at(date.month - 1) +
           " " + std::to_string(date.year) +
           (detail == DateDetail::Clock ? ", " + iso.substr(iso.find('T') + 1, 5) : "");
}

std::string stretchText(Interval times, const Units& units, DateDetail detail) {
    std::string from = momentText(times.low, units, detail);
    const std::string to = momentText(times.high, units, detail);
    if (from == to) {
        return from;
    }
    if (!units.calendar) {
        return "t = " + roundedText(times.low, 4) + " to " + quantityText(times.high, units.time, 4);
    }
    if (detail == DateDetail::Clock) {
        const std::size_t clock = to.find(", ") + 2;
        return from + " to " + (from.compare(0, clock, to, 0, clock) == 0 ? to.substr(clock) : to);
    }
    // The year, and then the month, is said once if the two share it.
    for (std::size_t cut = from.rfind(' ');
         cut != std::string::npos && to.ends_with(momentText(times.low, units, detail).substr(cut));
         cut = from.rfind(' ')) {
        from.resize(cut);
    }
    return from + " to " + to;
}

std::size_t endOfFirstSentence(std::string_view reading) {
    return std::min(reading.find(". "), reading.size() - 1) + 1;
}

std::string lagsOfCellText(const Tabulation& values, std::size_t cell) {
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < values.axes.size(); ++k) {
        const Axis& axis = values.axes[k];
        const double lag = values.positionOf(cell, k);
        const std::string spoken = spokenLag(lag, axis.dimension, axis.unit, 2);
        const bool first = lag == axis.values.front() && axis.values.size() > 1;
        parts.push_back("a " + nounOf(axis) +
                        (lag == 0 ? " near 0"
                         : first  ? " at or below the shortest examined (" + spoken + ")"
                                  : " of " + spoken));
    }
    return joined(parts, " and ");
}

std::string lagsExaminedText(const Tabulation& values) {
    std::vector<std::string> parts;
    for (const Axis& axis : values.axes) {
        const auto spoken = [&](double lag) { return spokenLag(lag, axis.dimension, axis.unit); };
        const std::string last = spoken(axis.values.back());
        parts.push_back(axis.values.size() == 1 ? "a " + nounOf(axis) + " of " + last
                        : axis.values.front() > 0
                            ? nounOf(axis) + "s of " + spoken(axis.values.front()) + " to " + last
                            : nounOf(axis) + "s up to " + last);
    }
    return joined(parts, " and ");
}

std::string pairsAgainstText(double observed, double expected) {
    return countText(std::size_t(observed), "pair") + " against " +
           (expected < 1000
                ? roundedText(expected)
                : std::string(split(countText(std::size_t(std::round(expected)), "pair"), ' ').front()));
}

std::string excessText(double observed, double expected) {
    return timesText(observed / expected) +
           " as common as place and season explain: " + pairsAgainstText(observed, expected);
}

std::string intervalText(double lower, double upper) {
    const int digits = upper - lower < 0.01 * std::abs(upper)  ? 4
                       : upper - lower < 0.5 * std::abs(upper) ? 3
                                                               : 2;
    return std::isnan(lower + upper) ? "none"
                                     : roundedText(lower, digits) + " to " + roundedText(upper, digits);
}

std::string listText(std::vector<std::string> items, std::string_view conjunction) {
    if (items.size() < 2) {
        return joined(items, "");
    }
    const std::string last = items.back();
    items.pop_back();
    return joined(items, ", ").append(" ").append(conjunction).append(" ") + last;
}

std::string timesText(double ratio) {
    const std::string number = roundedText(ratio, ratio >= 1 && ratio < 1.15 ? 3 : 2);
    return number + (number.size() == 1 && ratio > 0 ? ".0 times" : " times");
}

} // namespace stipple
