#include "tests/support/oracle.h"

#include <cmath>
#include <numbers>

namespace stipple::test {

double kernelByFormula(const Kernel& kernel, double x) {
    const double h = kernel.bandwidth();
    if (kernel.isGaussian()) {
        return std::exp(-x * x / (2 * h * h)) / (h * std::sqrt(2 * std::numbers::pi));
    }
    if (std::abs(x) > h) {
        return 0;
    }
    const double k = kernel.order();
    return std::tgamma(k + 2) / (std::pow(2, k + 1) * std::pow(std::tgamma(k / 2 + 1), 2)) *
           std::pow(1 - (x / h) * (x / h), k / 2) / h;
}

Grid kernelSumsByDoubleLoop(std::span<const Event> events, const Smoothing& space, const Smoothing& time) {
    Grid sums(space.lags.size(), time.lags.size());
    std::vector<double> inTime(time.lags.size());
    for (const Event& a : events) {
        for (const Event& b : events) {
            if (&a == &b) {
                continue;
            }
            const double d = std::hypot(a.place.x - b.place.x, a.place.y - b.place.y);
            for (std::size_t j = 0; j < time.lags.size(); ++j) {
                inTime[j] = kernelByFormula(time.kernel, std::abs(a.time - b.time) - time.lags[j]);
            }
            for (std::size_t i = 0; i < space.lags.size(); ++i) {
                const double inSpace = kernelByFormula(space.kernel, d - space.lags[i]);
                for (std::size_t j = 0; inSpace > 0 && j < time.lags.size(); ++j) {
                    sums(i, j) += inSpace * inTime[j];
                }
            }
        }
    }
    return sums;
}

double relativeError(std::span<const double> found, std::span<const double> expected) {
    if (found.size() != expected.size()) {
        return HUGE_VAL;
    }
    double floor = std::numeric_limits<double>::min();
    for (const double value : expected) {
        floor = std::max(floor, std::abs(value) / 1000);
    }
    double worst = 0;
    for (std::size_t k = 0; k < found.size(); ++k) {
        if (std::isnan(found[k]) != std::isnan(expected[k])) {
            return HUGE_VAL;
        }
        worst = std::max(worst, std::abs(found[k] - expected[k]) / std::max(std::abs(expected[k]), floor));
    }
    return worst;
}

} // namespace stipple::test
