#pragma once

#include "core/geometry/circle_covariance.h"
#include "core/geometry/set_covariance.h"
#include "core/pairs/kernel_sums.h"

namespace stipple {

/// One lag's factor, in space or in time, of the integrals that give the moments of a kernel sum under
/// complete randomness. Here m(x) is the kernel's mass that an event at x has within the window or period.
struct NullIntegrals {
    double s0 = 0; ///< ∫ m
    double variation =
        0;         ///< the squared coefficient of variation of m, so that ∫ m² = s0²(1 + variation)/size
    double s2 = 0; ///< as s0, with the kernel squared
};

std::vector<NullIntegrals> spaceIntegrals(const Smoothing& space, const SetCovariance& overlap,
                                          const CircleCovariance& circles);

std::vector<NullIntegrals> timeIntegrals(const Smoothing& time, double duration);

} // namespace stipple
