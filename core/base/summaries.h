#pragma once

#include <span>

namespace stipple {

/// NaN if there are no values.
double meanOf(std::span<const double> values);

/// The sample standard deviation; NaN for fewer than two values.
double sdOf(std::span<const double> values);

/// The quantile of the values that are not NaN, interpolating between the order statistics. NaN if there are
/// none.
double quantileOf(std::span<const double> values, double probability);

inline double medianOf(std::span<const double> values) {
    return quantileOf(values, 0.5);
}

} // namespace stipple
