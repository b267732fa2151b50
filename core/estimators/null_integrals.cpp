#include "core/estimators/null_integrals.h"

#include "core/base/quadrature.h"

#include <numbers>

namespace stipple {
namespace {

/// Enough panels for a polynomial times the smooth γ̄, or for one to each bandwidth of a Gaussian.
constexpr int panels = 16;

Interval supportWithin(const Kernel& kernel, double lag, double limit) {
    return {std::max(lag - kernel.reach(), 0.0), std::min(lag + kernel.reach(), limit)};
}

/// The weights that turn f(x, ·) at the nodes, joined by straight lines, into m(x).
void addNodeWeights(const Kernel& kernel, double r, const RadialNodes& nodes, double* weights) {
    const Interval support = supportWithin(kernel, r, nodes.reach());
    for (std::size_t k = nodes.below(support.low); k <= nodes.below(support.high); ++k) {
        const double from = std::max(nodes[k], support.low);
        const double to = std::min(nodes[k + 1], support.high);
        forEachNode<4>(from, to, 1 + int(2 * (to - from) / kernel.bandwidth()), [&](double u, double weight) {
            const double mass = weight * kernel(u - r) * 2 * std::numbers::pi * u;
            weights[k] += mass * (1 - nodes.share(k, u));
            weights[k + 1] += mass * nodes.share(k, u);
        });
    }
}

double timeVariation(const Kernel& kernel, double t, double duration, double mean) {
    // m is symmetric about the middle of the period, and smooth between these times.
    std::vector<double> cuts{0, duration / 2};
    for (const double end : {t - kernel.reach(), t + kernel.reach()}) {
        cuts.push_back(std::clamp(std::min(end, duration - end), 0.0, duration / 2));
    }
    std::sort(cuts.begin(), cuts.end());
    const double beforeZero = kernel.massBelow(-t);
    double squares = 0;
    for (std::size_t k = 1; k < cuts.size(); ++k) {
        forEachNode(cuts[k - 1], cuts[k], panels / 2, [&](double s, double weight) {
            const double m = kernel.massBelow(s - t) + kernel.massBelow(duration - s - t) - 2 * beforeZero;
            squares += 2 * weight * (m - mean) * (m - mean);
        });
    }
    return squares / duration / (mean * mean);
}

} // namespace

std::vector<NullIntegrals> spaceIntegrals(const Smoothing& space, const SetCovariance& overlap,
                                          const CircleCovariance& circles) {
    std::vector<NullIntegrals> integrals(space.lags.size());
    Grid weights(space.lags.size(), circles.nodes().size());
    for (std::size_t i = 0; i < space.lags.size(); ++i) {
        const double r = space.lags[i];
        const Interval support = supportWithin(space.kernel, r, circles.nodes().reach());
        forEachNode(support.low, support.high, panels, [&](double u, double weight) {
            const double kernel = space.kernel(u - r);
            const double mass = weight * kernel * 2 * std::numbers::pi * u * overlap(u);
            integrals[i].s0 += mass;
            integrals[i].s2 += mass * kernel;
        });
        addNodeWeights(space.kernel, r, circles.nodes(), &weights(i, 0));
    }
    const std::vector<double> variances = circles.variances(weights);
    for (std::size_t i = 0; i < integrals.size(); ++i) {
        const double mean = integrals[i].s0 / overlap(0);
        integrals[i].variation = variances[i] / (mean * mean);
    }
    return integrals;
}

std::vector<NullIntegrals> timeIntegrals(const Smoothing& time, double duration) {
    std::vector<NullIntegrals> integrals(time.lags.size());
    for (std::size_t j = 0; j < time.lags.size(); ++j) {
        const double t = time.lags[j];
        const Interval support = supportWithin(time.kernel, t, duration);
        forEachNode(support.low, support.high, panels, [&](double v, double weight) {
            const double kernel = time.kernel(v - t);
            const double mass = weight * kernel * 2 * (duration - v);
            integrals[j].s0 += mass;
            integrals[j].s2 += mass * kernel;
        });
        integrals[j].variation = timeVariation(time.kernel, t, duration, integrals[j].s0 / duration);
    }
    return integrals;
}

} // namespace stipple
