#include "core/inference/tails.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>

namespace stipple {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

constexpr double nodesPerDecade = 24;

double logChoose(std::size_t from, std::size_t some) {
    const auto logFactorial = [](std::size_t k) { return boost::math::lgamma(double(k + 1), InDoubles()); };
    return logFactorial(from) - logFactorial(some) - logFactorial(from - some);
}

} // namespace

double normalTail(double z) {
    return std::erfc(z / std::numbers::sqrt2) / 2;
}

double chiSquareTail(double value, double degrees) {
    return value > 0 && degrees > 0 ? boost::math::gamma_q(degrees / 2, value / 2, InDoubles()) : 1;
}

double fTail(double value, double upperDegrees, double lowerDegrees) {
    return value > 0 && lowerDegrees > 0
               ? boost::math::ibeta(lowerDegrees / 2, upperDegrees / 2,
                                    lowerDegrees / (lowerDegrees + upperDegrees * value), InDoubles())
               : 1;
}

double hypergeometricTail(std::size_t value, std::size_t marked, std::size_t drawn, std::size_t all) {
    if (value == 0 || value + all <= marked + drawn) {
        return 1;
    }
    const double mean = double(marked) * double(drawn) / double(all);
    double tail = 0;
    for (std::size_t k = value; k <= std::min(marked, drawn); ++k) {
        const double chance =
            std::exp(logChoose(marked, k) + logChoose(all - marked, drawn - k) - logChoose(all, drawn));
        tail += chance;
        if (double(k) > mean && chance <= 1e-13 * tail) {
            break;
        }
    }
    return std::min(tail, 1.0);
}

double normalQuantile(double probability) {
    return std::numbers::sqrt2 * boost::math::erf_inv(2 * probability - 1, InDoubles());
}

double countScore(double observed, double expected, double variance) {
    if (!(expected > 0)) {
        return 0;
    }
    const double deviance =
        2 * ((observed > 0 ? observed * std::log(observed / expected) : 0) - (observed - expected));
    return std::copysign(std::sqrt(std::max(deviance, 0.0) / std::max(1.0, variance / expected)),
                         observed - expected);
}

double GammaQuantile::scoreAt(int node) {
    const auto [entry, isNew] = scores_.try_emplace(node);
    if (isNew) {
        const double shape = std::pow(10.0, node / nodesPerDecade);
        entry->second =
            (boost::math::gamma_p_inv(shape, probability_, InDoubles()) - shape) / std::sqrt(shape);
    }
    return entry->second;
}

double GammaQuantile::operator()(double shape) {
    // From a shape of a million on, the score is within 1e-3 of the normal one.
    const double position = nodesPerDecade * std::clamp(std::log10(shape), -3.0, 6.0);
    const double node = std::floor(position);
    return std::max(
        1 + std::lerp(scoreAt(int(node)), scoreAt(int(node) + 1), position - node) / std::sqrt(shape), 0.0);
}

} // namespace stipple
