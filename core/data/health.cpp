#include "core/data/health.h"

#include "core/base/parallel_tools.h"
#include "core/base/text.h"
#include "core/geometry/sphere.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_01.hpp>

#include <numbers>

namespace stipple {

Repeats findRepeats(std::vector<Event> events, const Task& task) {
    const auto key = [](const Event& event) {
        return std::tie(event.place.x, event.place.y, event.time, event.row);
    };
    sortInParallel(events, [&](const Event& a, const Event& b) {
        task.check();
        return key(a) < key(b);
    });
    Repeats repeats;
    for (std::size_t k = 1; k < events.size(); ++k) {
        if (events[k].place == events[k - 1].place) {
            ++repeats.places;
            if (events[k].time == events[k - 1].time) {
                repeats.duplicates.push_back(events[k].row);
            }
        }
    }
    std::ranges::sort(repeats.duplicates);
    return repeats;
}

std::string timeRoundingOf(const Pattern& pattern) {
    if (pattern.timeStep() == 0) {
        return {};
    }
    if (const std::optional<Calendar>& calendar = pattern.units().calendar) {
        for (const char* unit : {"seconds", "minutes", "hours", "days", "weeks", "months", "years"}) {
            if (std::abs(pattern.timeStep() * calendar->secondsPerUnit / *secondsPer(unit) - 1) < 1e-6) {
                return unit;
            }
        }
    }
    return "steps of " + quantityText(pattern.timeStep(), pattern.units().time, 4);
}

std::vector<DataNote> checkHealth(const Pattern& pattern, std::size_t duplicates,
                                  std::size_t repeatedPlaces) {
    std::vector<DataNote> notes;
    const std::span<const Event> outside = pattern.outside();
    if (!outside.empty()) {
        const auto late = std::size_t(std::ranges::count_if(
            outside, [&](const Event& e) { return !pattern.period().contains(e.time); }));
        std::vector<std::string> parts;
        if (late < outside.size()) {
            parts.push_back(countText(outside.size() - late, "event") + " outside the study area");
        }
        if (late > 0) {
            parts.push_back(countText(late, "event") + " outside the period");
        }
        notes.push_back({"Left out: " + joined(parts, " and ") + ". No estimate counts them."});
    }
    if (duplicates > 0) {
        notes.push_back(
            {countText(duplicates, "row") + (duplicates == 1 ? " repeats" : " repeat") +
                 " the place and time of another. Events that were entered twice look like clustering.",
             {{"Remove duplicates", {{"duplicates", "remove"}}}}});
    }
    if (repeatedPlaces > duplicates) {
        const double radius = 0.1 * std::sqrt(pattern.area() / double(pattern.events().size()));
        notes.push_back(
            {countText(repeatedPlaces, "event") + (repeatedPlaces == 1 ? " has" : " have") +
                 " the same location as an earlier event. Places rounded to a grid or an address make "
                 "pairs at the shortest distances look too common.",
             {{"Jitter places", {{"jitter-space", roundedText(radius, 2)}}}}});
    }
    // Rounding that is far finer than any bandwidth has no effect.
    if (pattern.timeStep() > pattern.period().length() / 20'000) {
        notes.push_back({"All or most times are rounded to " + timeRoundingOf(pattern) +
                             ", so shorter delays cannot be seen. The default settings allow for that.",
                         {{"Jitter times", {{"jitter-time", exactText(pattern.timeStep())}}}}});
    }
    return notes;
}

void applyJitter(std::span<Event> events, const Jitter& jitter, const Window& window, const Interval& period,
                 const Task& task) {
    // Two streams, so that jitter in time leaves that in space as it was.
    boost::random::mt19937_64 forPlaces(2 * jitter.seed);
    boost::random::mt19937_64 forTimes(2 * jitter.seed + 1);
    boost::random::uniform_01<double> uniform;
    for (Event& event : events) {
        task.check();
        if (!period.contains(event.time) || !window.contains(event.place)) {
            continue;
        }
        const Interval open{std::max(event.time + jitter.shift.low, period.low),
                            std::min(event.time + jitter.shift.high, period.high)};
        event.time = std::min(open.at(uniform(forTimes)), open.high);
        const double radius = std::min(jitter.radius, jitter.sphereRadius > 0 ? HUGE_VAL : window.diameter());
        for (int tries = 0; radius > 0 && tries < 1000; ++tries) {
            const double angle = 2 * std::numbers::pi * uniform(forPlaces);
            const Point step =
                radius * std::sqrt(uniform(forPlaces)) * Point{std::cos(angle), std::sin(angle)};
            const Point moved = jitter.sphereRadius > 0
                                    ? Horizon(event.place).after(1 / jitter.sphereRadius * step)
                                    : event.place + step;
            if (window.contains(moved)) {
                event.place = moved;
                break;
            }
        }
    }
}

} // namespace stipple
