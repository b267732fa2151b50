#pragma once

// Code shared by the second-order statistics.

#include "core/analysis/literature.h"
#include "core/analysis/method.h"

namespace stipple {

class LagPlan;

// The families that others build on.
const std::vector<Method>& productDensities();
const std::vector<Method>& kFunctions();
const std::vector<Method>& planarFunctions();

// For planarFunctions().
Method jMethod(bool timed, bool cross);
Method directionDensity(bool timed);
Method planarOrientation();

/// Completes the declaration of a statistic that sums over the pairs of the whole pattern. Such a statistic
/// takes an envelope, follows a scale if it has lags and times, and cites the thesis. By default its cells
/// lead back to the pairs that it weights, and its section of the manual has its name.
Method pairStatistic(Method method);

/// A bandwidth, kernel and lags for statistics that cross-validation does not serve.
std::vector<Parameter> smoothingParameters(Dimension dimension);

/// The lags of a cumulative surface, and these further settings.
std::vector<Parameter> cylinderParameters(const std::vector<Parameter>& others);

/// Gives the outcome any K function, with its difference from the Poisson value and its ratio to it.
Outcome withK(Outcome outcome, const std::string& label, const std::string& unit, Grid values,
              const Grid& poisson);

/// The same for a K function of one lag, with L too.
Outcome withKCurve(Outcome outcome, const Pattern& pattern, const std::string& label, const Grid& sums,
                   const LagPlan& axis);

/// The same for a K function of both lags, whose Poisson value is `share` of 2πr²t.
Outcome withKSurface(Outcome outcome, const Pattern& pattern, const std::string& label, Grid values,
                     const LagPlan& space, const LagPlan& time, double share);

} // namespace stipple
