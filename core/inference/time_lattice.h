#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// Rounds simulated times as a pattern's own seem to have been rounded.
///
/// A time on the very end of the period may stand for a whole step, for half of one, or for none, as the
/// times were counted, rounded or cut off. With few steps a wrong guess would reject every pattern, so the
/// one is taken that makes the numbers of events at the two ends likeliest.
class TimeLattice {
public:
    explicit TimeLattice(const Pattern& pattern);

    /// Leaves the time as it is if the pattern shows no rounding.
    double operator()(double time) const;

private:
    Interval period_;
    double step_;
    double first_ = 0;
    /// From the first time to the last.
    double steps_ = 0;
    /// The shares of a step that the first and the last stand for.
    std::pair<double, double> ends_{1, 1};
};

} // namespace stipple
