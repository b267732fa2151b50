#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// How the times of a pattern depart from an even rate. Each kind of departure is given only if a test at the
/// 1% level finds it. The tests for trend, season and weekday allow for bursts of events, which could imitate
/// all three.
struct TimeProfile {
    /// A cycle's busiest part against its quietest.
    struct Cycle {
        double ratio;
        /// For dates, a month from 0 for January, or a day from 0 for Monday.
        int busiest;
        int quietest;
    };

    /// The p-value of Pearson's test that the times are uniform.
    double pValue = 1;
    /// The rate in about the last third of the period over that in the first.
    std::optional<double> trend = {};
    /// Needs a known unit of time, and a period of a year and a half.
    std::optional<Cycle> season = {};
    /// Needs a known unit of time, and three weeks of times that are no coarser than days.
    std::optional<Cycle> weekday = {};
    /// The stretch that holds three quarters of the events, if that is under a quarter of the period.
    std::optional<Interval> burst = {};

    bool isEven() const { return pValue > 0.01 && !trend && !season && !weekday && !burst; }
};

TimeProfile timeProfileOf(const Pattern& pattern);

} // namespace stipple
