#pragma once

// The statistics, a family to each source file, and what the families share.

#include "core/analysis/method.h"
#include "core/geometry/pattern.h"

namespace stipple {

std::vector<Method> productDensityStatistics();
std::vector<Method> kStatistics();

Method jStatistic();
Method orientationStatistic();
std::vector<Method> markStatistics();
std::vector<Method> intensityStatistics();
std::vector<Method> localStatistics();

std::vector<Method> planarStatistics();
std::vector<Method> sphereStatistics();

// For planarStatistics().
Method planarJStatistic();
Method planarOrientationStatistic();

class LagPlan;

/// That of any K function, with its difference from the Poisson value and its ratio to it.
Result kResult(Result result, const std::string& label, const std::string& unit, Grid values,
               const Grid& poisson);

/// The result of a K function over one lag, with L.
Result kCurveResult(Result result, const Pattern& pattern, const std::string& label, const Grid& sums,
                    const LagPlan& axis);

/// A bandwidth, kernel and lags for statistics that cross-validation does not serve.
std::vector<Parameter> smoothingParameters(Dimension dimension);

/// The result of a K function over both lags, whose Poisson value is `share` of 2πr²t.
Result cylinderResult(Result result, const Pattern& pattern, const std::string& label, Grid values,
                      const LagPlan& space, const LagPlan& time, double share);

/// The lags of a cumulative surface, and these further settings.
std::vector<Parameter> cylinderParameters(const std::vector<Parameter>& others);

/// Such as "km² days"; empty if a unit that it needs is unknown.
std::string unitText(const Units& units, int lengthPower, int timePower);

/// A grid with value(i, j) in each cell, and a gap where that is not finite.
template <class Value>
Grid tabulated(std::size_t rows, std::size_t columns, const Value& value) {
    Grid grid(rows, columns);
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
            const double found = value(i, j);
            grid(i, j) = std::isfinite(found) ? found : undefined;
        }
    }
    return grid;
}

/// Likewise for a curve.
template <class Value>
Grid tabulated(std::size_t size, const Value& value) {
    return tabulated(size, 1, [&](std::size_t k, std::size_t /*column*/) { return value(k); });
}

} // namespace stipple
