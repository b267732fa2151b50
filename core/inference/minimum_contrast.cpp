#include "core/inference/minimum_contrast.h"

#include "core/base/quadrature.h"
#include "core/simulators/theory.h"

#include <boost/math/tools/minima.hpp>

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

using std::numbers::pi;

struct Minimum {
    Fitted where;
    double contrast;
};

/// A scan over a logarithmic grid finds the deepest valley, and Brent's method then finds its minimum.
template <class Contrast>
Minimum minimise(Interval range, const Contrast& contrast) {
    constexpr int steps = 24;
    const auto valueAt = [&](double step) {
        return range.low * std::pow(range.high / range.low, step / steps);
    };
    const auto contrastAt = [&](double step) { return contrast(valueAt(step)); };
    std::pair<double, double> best{0, HUGE_VAL};
    for (int step = 0; step <= steps; ++step) {
        if (const double found = contrastAt(step); found < best.second) {
            best = {step, found};
        }
    }
    best = boost::math::tools::brent_find_minima(contrastAt, std::max(best.first - 1, 0.0),
                                                 std::min<double>(best.first + 1, steps), 24);
    return {{valueAt(best.first), range}, best.second};
}

/// The rates to search: from nearly uniform delays to delays that are over long before the cut.
Interval ratesFor(double duration) {
    return {0.01 / duration, 100 / duration};
}

double fourthRoot(double value) {
    return std::sqrt(std::sqrt(value));
}

} // namespace

double ThomasFit::excessAt(double r) const {
    return -plateau.value * std::expm1(-r * r / (4 * sigma.value * sigma.value));
}

ThomasFit fitThomas(std::span<const double> r, std::span<const double> k1) {
    const double disc = pi * r.back() * r.back();
    const auto bestPlateau = [&](double sigma) {
        std::vector<double> shape(r.size());
        std::ranges::transform(r, shape.begin(), [&](double lag) {
            return ThomasFit{{sigma, {}}, {1, {}}}.excessAt(lag);
        });
        return minimise({1e-8 * disc, 100 * std::max(disc, k1.back())}, [&](double plateau) {
            double sum = 0;
            for (std::size_t k = 0; k < r.size(); ++k) {
                sum += std::pow(fourthRoot(k1[k]) - fourthRoot(pi * r[k] * r[k] + plateau * shape[k]), 2);
            }
            return sum;
        });
    };
    const double shortest = *std::ranges::upper_bound(r, 0.0);
    const Fitted sigma =
        minimise({shortest / 4, r.back()}, [&](double tried) { return bestPlateau(tried).contrast; }).where;
    return {sigma, bestPlateau(sigma.value).where};
}

Fitted fitDecayRate(std::span<const double> t, std::span<const double> excess, double duration) {
    const auto contrast = [&](double rate) {
        const double last = siblingLagShare(t.back(), rate, duration);
        double sum = 0;
        for (std::size_t k = 0; k < t.size(); ++k) {
            sum += std::pow(siblingLagShare(t[k], rate, duration) / last - excess[k] / excess.back(), 2);
        }
        return sum;
    };
    return minimise(ratesFor(duration), contrast).where;
}

std::size_t levellingLag(std::span<const double> t, std::span<const double> excess) {
    const double total = std::inner_product(excess.begin(), excess.end(), excess.begin(), 0.0);
    const auto residual = [&](double rate, double duration) {
        double products = 0;
        double squares = 0;
        for (std::size_t k = 0; k < t.size(); ++k) {
            const double share = siblingLagShare(t[k], rate, duration);
            products += share * excess[k];
            squares += share * share;
        }
        return std::max(total - std::pow(std::max(products, 0.0), 2) / squares, 0.0);
    };
    std::vector<double> residuals(t.size(), HUGE_VAL);
    for (std::size_t k = 0; k < t.size(); ++k) {
        // After five mean delays under 1% of an outbreak is left, and a longer t* would say nothing more.
        if (excess[k] > 0) {
            residuals[k] = minimise({ratesFor(t[k]).low, 5 / t[k]}, [&](double rate) {
                               return residual(rate, t[k]);
                           }).contrast;
        }
    }
    // A t* that is too short sends α to zero, whereas one that is too long hardly moves it, so the longer is
    // preferred.
    auto chosen = std::size_t(std::ranges::min_element(residuals) - residuals.begin());
    for (const double tolerated = 1.1 * residuals[chosen];
         chosen + 1 < t.size() && residuals[chosen + 1] <= tolerated;) {
        ++chosen;
    }
    return chosen;
}

// By parts, the double integral of R′(|s - s′|)/2 over the period is the integral of R up to its length.
double parentIntensityFactor(double rate, double duration, double periodLength) {
    double integral = std::max(periodLength - duration, 0.0);
    forEachNode(0, std::min(duration, periodLength), 32,
                [&](double t, double weight) { integral += weight * siblingLagShare(t, rate, duration); });
    return integral / (periodLength * periodLength);
}

} // namespace stipple
