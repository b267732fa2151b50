#pragma once

#include "core/methods/maps/map_plan.h"
#include "core/simulators/random_stream.h"

namespace stipple {

class Population;

/// What cases are compared with, and how cases would lie if the risk were the same everywhere. Its values are
/// at the points of a plan, and are densities of as many cases as there are.
struct RiskNull {
    std::vector<Bump> cases;
    /// The density of the controls or the population.
    std::vector<double> reference = {};
    /// The moments of the cases' density under the null.
    std::vector<double> mean = {};
    std::vector<double> variance = {};
    /// Where the mean is below the first of these or the reference below the second, nothing can be said.
    double leastMean = 0;
    double leastReference = 0;
    /// Any thread may call it.
    std::function<std::vector<Bump>(RandomStream)> draw = {};
};

/// The null that shuffles the labels of cases and controls.
RiskNull againstControls(const MapPlan& plan, std::span<const Event> cases, std::span<const Event> controls);

/// The null that draws the cases from the people, uniformly in time.
RiskNull againstPopulation(const MapPlan& plan, const Pattern& pattern, const Population& population);

} // namespace stipple
