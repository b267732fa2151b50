#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// Shares a period out equally among the whole numbers in it. For one from k - ½ to m + ½ that is rounding.
class WholeTimes {
public:
    /// Throws SettingError if the period holds no whole number.
    explicit WholeTimes(Interval period);

    double operator()(double time) const {
        return first_ + std::min(std::floor(period_.share(time) * count_), count_ - 1);
    }

    /// Throws SettingError unless there are this many.
    void requireRoomFor(std::size_t events) const;
    /// Moves whole times, which are in order, as little as it takes for none to repeat.
    void separate(std::span<Event> events) const;

private:
    Interval period_;
    double first_;
    double count_;
};

} // namespace stipple
