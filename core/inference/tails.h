#pragma once

#include <cstddef>
#include <map>

namespace stipple {

// Each of the tails is the chance of this value or a larger one.
double normalTail(double z);
double chiSquareTail(double value, double degrees);
double fTail(double value, double upperDegrees, double lowerDegrees);
/// The upper tail of the number of marked items in a sample that is drawn without replacement.
double hypergeometricTail(std::size_t value, std::size_t marked, std::size_t drawn, std::size_t all);

double normalQuantile(double probability);

/// How far a count is from its mean, in something like standard deviations even where few are expected: the
/// signed root of the Poisson deviance, lessened if the variance is above the mean. It is 0 where none are
/// expected.
double countScore(double observed, double expected, double variance);

/// One quantile of the gamma distributions with mean 1. It interpolates between shapes, to 1e-3 of a standard
/// deviation from a shape of 1 on, since a slider asks for thousands at each step.
class GammaQuantile {
public:
    explicit GammaQuantile(double probability) : probability_(probability) {}

    /// The shape is mean² over variance.
    double operator()(double shape);

private:
    /// The quantile at a node, in standard deviations from the mean.
    double scoreAt(int node);

    double probability_;
    std::map<int, double> scores_;
};

} // namespace stipple
