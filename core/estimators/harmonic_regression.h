#pragma once

#include "core/base/interval.h"
#include "core/base/task.h"

#include <span>
#include <vector>

namespace stipple {

struct HarmonicModel {
    double cycle = 1;
    int harmonics = 2;
    bool trend = true;
    /// The length of a day, for a factor for each day of the week; or 0. Days start at its multiples.
    double day = 0;
};

/// An intensity in time whose logarithm is linear in a trend, harmonics of a cycle and the day of the week,
/// fitted by the likelihood of a Poisson process. It integrates to the number of events.
class HarmonicRegression {
public:
    /// Throws DataError if the events are too few to determine so many terms.
    HarmonicRegression(std::span<const double> times, Interval period, const HarmonicModel& model,
                       const Task& task = {});

    double operator()(double time) const;

private:
    std::vector<double> termsAt(double time) const;

    Interval period_;
    HarmonicModel model_;
    std::vector<double> coefficients_;
};

} // namespace stipple
