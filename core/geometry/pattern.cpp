#include "core/geometry/pattern.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/sample.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace stipple {
namespace {

constexpr double roundingUnit = 16 * std::numeric_limits<double>::epsilon();

double magnitude(const Interval& range) {
    return std::max({-range.low, range.high, range.length()});
}

/// The largest step of which all gaps between the sorted times are multiples.
double findTimeStep(std::span<const Event> events, double rounding) {
    if (events.size() < 2) {
        return 0;
    }
    const double span = events.back().time - events.front().time;
    // Finer steps than this are the file's last decimal place, far below any bandwidth.
    const double finest = std::max(span / 200'000, 1000 * rounding);
    double step = 0;
    bool tied = false;
    for (std::size_t k = 1; k < events.size(); ++k) {
        double gap = events[k].time - events[k - 1].time;
        tied = tied || gap <= rounding;
        while (gap > finest / 2) { // Euclid's algorithm
            step = std::exchange(gap, std::abs(std::remainder(step, gap)));
        }
    }
    // Any few numbers have a common step; it takes ties or many events to show rounding.
    if (step < finest || (!tied && events.size() < 10)) {
        return 0;
    }
    step = *parseNumber(roundedText(span / std::round(span / step), 10));
    const bool fits = std::all_of(events.begin(), events.end(), [&](const Event& event) {
        return std::abs(std::remainder(event.time - events.front().time, step)) < 1e-4 * step;
    });
    return fits ? step : 0;
}

/// Whether most events have the same time of day, give or take the hour of summer time. Such dates alias as
/// whole days do, though no single step fits them all.
bool mostlyWholeDays(std::span<const Event> events, const Calendar& calendar) {
    if (events.size() < 20 ||
        (events.back().time - events.front().time) * calendar.secondsPerUnit < 4 * secondsPerDay) {
        return false;
    }
    const std::vector<Event> sample = evenSample(events, 2000);
    std::map<double, std::size_t> counts;
    for (const Event& event : sample) {
        const double second = civilOf(calendar.stampAt(event.time)).second;
        ++counts[second];
        ++counts[std::fmod(second + 3600, secondsPerDay)];
    }
    return std::ranges::any_of(counts, [&](const auto& entry) { return 2 * entry.second > sample.size(); });
}

} // namespace

std::vector<Point> placesOf(std::span<const Event> events) {
    std::vector<Point> places(events.size());
    std::ranges::transform(events, places.begin(), &Event::place);
    return places;
}

std::vector<Event> atTimeZero(std::span<const Event> events) {
    std::vector<Event> places(events.size());
    std::ranges::transform(events, places.begin(), [](const Event& event) { return Event{event.place}; });
    return places;
}

std::vector<double> timesOf(std::span<const Event> events) {
    std::vector<double> times(events.size());
    std::ranges::transform(events, times.begin(), &Event::time);
    return times;
}

Pattern::Pattern(std::span<const Event> events, Window window, Interval period, Units units, const Task& task)
    : window_(std::move(window)), period_(period), units_(std::move(units)) {
    if (!(period.length() > 0) || !std::isfinite(period.length())) {
        throw DataError("The period has no length. Give one whose end is after its start.");
    }
    std::vector<char> inside(events.size());
    forEachRange(events.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            inside[k] = char(period_.contains(events[k].time) && window_.contains(events[k].place));
        }
    });
    reserveLarge(events_, std::ranges::count(inside, 1));
    for (std::size_t k = 0; k < events.size(); ++k) {
        task.checkAt(k);
        (inside[k] != 0 ? events_ : outside_).push_back(events[k]);
    }
    if (!std::ranges::is_sorted(events_, {}, &Event::time)) {
        std::size_t steps = 0;
        std::stable_sort(events_.begin(), events_.end(), [&](const Event& a, const Event& b) {
            task.checkAt(++steps);
            return a.time < b.time;
        });
    }
    timeStep_ = findTimeStep(events_, timeRounding());
    if (const std::optional<Calendar>& calendar = units_.calendar;
        calendar && !calendar->evenMonths && mostlyWholeDays(events_, *calendar)) {
        timeStep_ = std::max(timeStep_, secondsPerDay / calendar->secondsPerUnit);
    }
}

Pattern Pattern::planar(std::span<const Event> events, Window window, Units units, const Task& task) {
    Pattern pattern(events, std::move(window), {0, 1}, std::move(units), task);
    pattern.hasTimes_ = false;
    return pattern;
}

Pattern Pattern::onSphere(std::span<const Event> events, double radius, std::optional<Interval> period,
                          Units units, const Task& task) {
    Pattern pattern(events, Window(Box{{-180, 180}, {-90, 90}}), period.value_or(Interval{0, 1}),
                    std::move(units), task);
    pattern.hasTimes_ = period.has_value();
    pattern.sphereRadius_ = radius;
    return pattern;
}

double Pattern::area() const {
    return isOnSphere() ? 4 * std::numbers::pi * sphereRadius_ * sphereRadius_ : window_.area();
}

double Pattern::diameter() const {
    return isOnSphere() ? std::numbers::pi * sphereRadius_ : window_.diameter();
}

Pattern::Pattern(const Pattern& like, std::vector<Event> events)
    : events_(std::move(events)), window_(like.window_), period_(like.period_), units_(like.units_),
      timeStep_(like.timeStep_), hasTimes_(like.hasTimes_), sphereRadius_(like.sphereRadius_) {
    if (!std::ranges::is_sorted(events_, {}, &Event::time)) {
        std::ranges::stable_sort(events_, {}, &Event::time);
    }
}

Pattern Pattern::withEvents(std::vector<Event> events) const {
    return {*this, std::move(events)};
}

Pattern Pattern::during(Interval period) const {
    Pattern part = withEvents({std::ranges::lower_bound(events_, period.low, {}, &Event::time),
                               std::ranges::upper_bound(events_, period.high, {}, &Event::time)});
    part.period_ = period;
    return part;
}

Interval Pattern::coveredPeriod() const {
    if (timeStep_ == 0 || events_.empty()) {
        return period_;
    }
    constexpr double slack = 1e-6;
    const double origin = events_[events_.size() / 2].time;
    const double first = origin + timeStep_ * std::ceil((period_.low - origin) / timeStep_ - slack);
    return {std::min(first, events_.front().time),
            origin + timeStep_ * (std::floor((period_.high - origin) / timeStep_ + slack) + 1)};
}

double Pattern::distanceRounding() const {
    return roundingUnit * (isOnSphere()
                               ? diameter()
                               : std::max(magnitude(window_.bounds().x), magnitude(window_.bounds().y)));
}

double Pattern::timeRounding() const {
    return roundingUnit * magnitude(period_);
}

std::string unitText(const Units& units, int lengthPower, int timePower) {
    constexpr std::array digits{"", "¹", "²", "³", "⁴"};
    std::vector<std::string> parts;
    for (const auto& [unit, power] : {std::pair{units.length, lengthPower}, {units.time, timePower}}) {
        if (power != 0 && unit.empty()) {
            return {};
        }
        if (power != 0) {
            parts.push_back(unit + (power < 0 ? "⁻" : "") + (power == 1 ? "" : digits.at(std::abs(power))));
        }
    }
    return joined(parts, " ");
}

} // namespace stipple
