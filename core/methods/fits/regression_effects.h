#pragma once

#include "core/analysis/outcome.h"
#include "core/methods/likelihood/regression.h"

namespace stipple {

/// The terms of a fitted regression as coefficients, curves and sentences. Each uses the larger of its plain
/// standard error and the one that allows for clustering.
class RegressionEffects {
public:
    /// The arguments must outlive it.
    RegressionEffects(const Pattern& pattern, const Regression& regression, const Regression::Fit& fit);

    /// The intercept comes first.
    std::vector<ModelFit::Term> coefficients() const;
    /// For each term that is not of categories.
    std::vector<LagValues> curves() const;
    /// Gives the outcome its reading and gist.
    void describe(Outcome& outcome) const;

private:
    /// The effect on the logarithm of the rate of these values of a term's columns, with its standard error.
    std::pair<double, double> effectOf(std::size_t term, const Eigen::VectorXd& columns) const;
    double pValueOf(std::size_t term) const;
    /// By what factor the other terms enlarge the variance of its coefficients.
    double varianceInflationOf(std::size_t term) const;
    LagValues curveOf(std::size_t term) const;
    /// The size of an effect, and the rest of a sentence on it.
    std::pair<std::string, std::string> wordsFor(std::size_t term) const;
    std::pair<std::string, std::string> slopeWords(std::size_t term) const;

    const Pattern& pattern_;
    const Regression& regression_;
    const Regression::Fit& fit_;
    std::array<Eigen::MatrixXd, 2> robust_;
    /// The variance of the logarithm of the number of events, allowing for clustering.
    double robustCountVariance_ = 0;
};

} // namespace stipple
