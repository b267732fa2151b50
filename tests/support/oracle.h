#pragma once

// The definitions, written as plainly as possible and sharing no arithmetic with the library.

#include "core/pairs/kernel_sums.h"

namespace stipple::test {

double kernelByFormula(const Kernel& kernel, double x);

/// Every ordered pair at every lag.
Grid kernelSumsByDoubleLoop(std::span<const Event> events, const Smoothing& space, const Smoothing& time);

/// The largest error relative to each expected value, or to a thousandth of the largest if that is more.
/// Infinite if the sizes differ or if only one of two values is NaN.
double relativeError(std::span<const double> found, std::span<const double> expected);

inline double relativeError(const Grid& found, const Grid& expected) {
    return relativeError(found.values(), expected.values());
}

} // namespace stipple::test
