#pragma once

#include <array>
#include <cmath>

namespace stipple {

/// The logarithm of Kulldorff's likelihood ratio for a cylinder with more cases than expected.
struct ScanLikelihood {
    /// A cylinder with fewer cases is never a cluster.
    static constexpr double fewestCases = 2;

    double cases = 0;
    /// The number of controls; above zero for the Bernoulli model.
    double controls = 0;

    /// The statistic, which is 0 unless there are more cases than expected.
    double operator()(double observed, double expected) const;
    /// The greatest expected number at which this many observed cases still reach this value.
    double mostExpected(double observed, double statistic) const;
};

/// Lines in the plane of expected and observed cases. Since the statistic is convex there, a cylinder that
/// reaches a given value of it lies on or above at least one of them. Such a test is linear, so a whole
/// zone's runs of time can take it in one pass.
struct CriticalLines {
    static constexpr int count = 8;

    CriticalLines() = default;
    /// For cylinders that expect at least `leastExpected` and have no more than all the cases.
    CriticalLines(const ScanLikelihood& likelihood, double statistic, double leastExpected);

    std::array<float, count> slopes = {};
    std::array<float, count> intercepts = {};
};

} // namespace stipple
