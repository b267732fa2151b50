#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// Rounds simulated times as a pattern's own seem to have been rounded. The first and last steps of the
/// period may be wholly, half or not at all observed, depending on whether the times were counted, rounded or
/// truncated. With few steps a wrong guess would reject every pattern, so the guess that makes the counts at
/// the two ends likeliest is used.
class TimeLattice {
public:
    explicit TimeLattice(const Pattern& pattern);

    /// Leaves the time as it is if the pattern shows no rounding.
    double operator()(double time) const;

private:
    Interval period_;
    double step_;
    double first_ = 0;
    /// The number of steps from the first time to the last.
    double steps_ = 0;
    /// The shares of the first and the last step that were observed.
    std::pair<double, double> ends_{1, 1};
};

} // namespace stipple
