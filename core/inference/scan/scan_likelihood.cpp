#include "core/inference/scan/scan_likelihood.h"

#include <algorithm>

namespace stipple {
namespace {

double timesLogOfRatio(double count, double whole) {
    return count > 0 ? count * std::log(count / whole) : 0;
}

double binomialFit(double cases, double all) {
    return timesLogOfRatio(cases, all) + timesLogOfRatio(all - cases, all);
}

} // namespace

double ScanLikelihood::operator()(double observed, double expected) const {
    if (observed <= expected * (1 + 1e-12)) {
        return 0;
    }
    if (controls == 0) {
        return timesLogOfRatio(observed, expected) + timesLogOfRatio(cases - observed, cases - expected);
    }
    const double all = cases + controls;
    const double inside = expected * all / cases;
    return binomialFit(observed, inside) + binomialFit(cases - observed, all - inside) -
           binomialFit(cases, all);
}

double ScanLikelihood::mostExpected(double observed, double statistic) const {
    // With controls, the least that can be expected is that of a cylinder without any.
    double low = std::log(controls > 0 ? observed * cases / (cases + controls) : 1e-18);
    double high = std::log(observed);
    for (int halving = 0; halving < 24; ++halving) {
        const double middle = (low + high) / 2;
        ((*this)(observed, std::exp(middle)) >= statistic ? low : high) = middle;
    }
    return std::exp(high);
}

CriticalLines::CriticalLines(const ScanLikelihood& likelihood, double statistic, double leastExpected) {
    // The statistic is below o ln(C/e), so there is no use in lines for fewer cases than this.
    double fewest =
        std::clamp(std::floor(statistic / std::log(1 + likelihood.cases / leastExpected)),
                   ScanLikelihood::fewestCases, std::max(likelihood.cases - 1, ScanLikelihood::fewestCases));
    // Nor are lines needed for so few cases that they would fall short even without any control.
    while (likelihood.controls > 0 && fewest + 1 < likelihood.cases &&
           likelihood(fewest, fewest * likelihood.cases / (likelihood.cases + likelihood.controls)) <
               statistic) {
        ++fewest;
    }
    const double most = std::max(likelihood.cases, fewest + 1);
    double observed = fewest;
    double expected = likelihood.mostExpected(observed, statistic);
    for (int k = 0; k < count; ++k) {
        const double next = fewest * std::pow(most / fewest, std::pow(double(k + 1) / count, 1.3));
        const double nextExpected = likelihood.mostExpected(std::min(next, likelihood.cases), statistic);
        const double slope = (next - observed) / std::max(nextExpected - expected, 1e-18);
        slopes.at(k) = float(slope);
        // A little low, which allows for sums in single precision.
        intercepts.at(k) = float(0.99 * (observed - slope * expected) - 0.01);
        observed = next;
        expected = nextExpected;
    }
}

} // namespace stipple
