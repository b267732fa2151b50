#pragma once

#include "core/geometry/window.h"

#include <span>
#include <string>
#include <vector>

namespace stipple {

struct Event {
    Point place;
    double time = 0;

    bool operator==(const Event&) const = default;
};

/// Labels only; empty where the data do not say.
struct Units {
    std::string length;
    std::string time;
};

/// Events with the window and period in which they were observed. Immutable.
class Pattern {
public:
    /// Events outside the window or period are set aside. Throws DataError if the period has no length.
    Pattern(std::span<const Event> events, Window window, Interval period, Units units = {});

    /// Those inside, boundaries included, in order of time.
    std::span<const Event> events() const { return events_; }
    std::span<const Event> outside() const { return outside_; }
    const Window& window() const { return window_; }
    const Interval& period() const { return period_; }
    const Units& units() const { return units_; }

    /// Area times duration.
    double volume() const { return window_.area() * period_.length(); }

    /// The step to which the times are rounded, or 0 if they show none.
    double timeStep() const { return timeStep_; }

    /// How far rounding of the coordinates can have moved a distance or a time lag. Lags that differ by
    /// less are ties: 0.7 - 0.4 is to count as 0.3.
    double distanceRounding() const;
    double timeRounding() const;

private:
    std::vector<Event> events_;
    std::vector<Event> outside_;
    Window window_;
    Interval period_;
    Units units_;
    double timeStep_ = 0;
};

} // namespace stipple
