#pragma once

#include "core/base/calendar.h"
#include "core/base/task.h"
#include "core/geometry/window.h"

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace stipple {

struct Event {
    Point place;
    double time = 0;
    /// The data row of its file, counted from 0.
    std::uint32_t row = 0;

    bool operator==(const Event&) const = default;
};

std::vector<Point> placesOf(std::span<const Event> events);
std::vector<double> timesOf(std::span<const Event> events);
/// The events with their times set to 0, for a search of places alone.
std::vector<Event> atTimeZero(std::span<const Event> events);

/// A subset of a pattern's events, as ascending indices into its order of time.
using Ranks = std::vector<std::uint32_t>;

/// The names are empty where the data do not say.
struct Units {
    std::string length;
    std::string time;
    /// Set if the times stand for dates.
    std::optional<Calendar> calendar = {};
};

/// Such as "km² days"; empty if a unit that it needs is unknown.
std::string unitText(const Units& units, int lengthPower, int timePower);

/// What a statistic or model is about.
enum class Domain {
    SpaceTime, ///< places on a flat map, with times
    Plane,     ///< such places, whether they have times or not
    Sphere,    ///< likewise on the whole sphere
    Timed,     ///< places with times, on either
    Any
};

/// Events with the window and period in which they were observed. Immutable.
class Pattern {
public:
    /// Events outside the window or period are set aside. Throws DataError if the period has no length.
    Pattern(std::span<const Event> events, Window window, Interval period, Units units = {},
            const Task& task = {});

    /// A pattern of places alone. Their times must be 0, and its period is nominal.
    static Pattern planar(std::span<const Event> events, Window window, Units units = {},
                          const Task& task = {});
    /// Places are longitudes from -180° to 180° and latitudes, and the window is the box of all those.
    /// Without a period it has no times.
    static Pattern onSphere(std::span<const Event> events, double radius, std::optional<Interval> period,
                            Units units = {}, const Task& task = {});

    bool hasTimes() const { return hasTimes_; }
    bool isOnSphere() const { return sphereRadius_ > 0; }
    /// 0 on a flat map.
    double sphereRadius() const { return sphereRadius_; }
    bool suitsGeometry(Domain domain) const {
        return domain == Domain::Timed || domain == Domain::Any || (domain == Domain::Sphere) == isOnSphere();
    }
    bool suits(Domain domain) const {
        return suitsGeometry(domain) &&
               (hasTimes_ || (domain != Domain::SpaceTime && domain != Domain::Timed));
    }

    // The area of the window or the sphere.
    double area() const;
    /// The greatest distance.
    double diameter() const;

    /// A pattern of other events in the same window and period, which must hold them. Their times are taken
    /// to be rounded as this pattern's are.
    Pattern withEvents(std::vector<Event> events) const;

    /// The events inside the window and period, boundaries included, in order of time.
    std::span<const Event> events() const { return events_; }
    std::span<const Event> outside() const { return outside_; }
    const Window& window() const { return window_; }
    const Interval& period() const { return period_; }
    const Units& units() const { return units_; }

    /// The pattern of a shorter period. Its times are taken to be rounded as this pattern's are.
    Pattern during(Interval period) const;

    /// Area times duration.
    double volume() const { return area() * period_.length(); }

    /// The step to which the times, or most dates, are rounded, or 0 if they show none.
    double timeStep() const { return timeStep_; }

    /// The whole stretch that the period's times stand for, since a rounded time stands for the interval up
    /// to the next.
    Interval coveredPeriod() const;

    /// How far rounding of the coordinates can have moved a distance or a time lag. Lags that differ by
    /// less are ties: 0.7 - 0.4 is to count as 0.3.
    double distanceRounding() const;
    double timeRounding() const;

private:
    Pattern(const Pattern& like, std::vector<Event> events);

    std::vector<Event> events_;
    std::vector<Event> outside_;
    Window window_;
    Interval period_;
    Units units_;
    double timeStep_ = 0;
    bool hasTimes_ = true;
    double sphereRadius_ = 0;
};

} // namespace stipple
