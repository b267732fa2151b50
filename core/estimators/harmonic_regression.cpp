#include "core/estimators/harmonic_regression.h"

#include "core/base/error.h"
#include "core/base/grid_matrix.h"
#include "core/base/quadrature.h"

#include <Eigen/Cholesky>

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

/// The nodes and weights of a rule that follows the shortest harmonic, and breaks between days.
std::pair<std::vector<double>, std::vector<double>> ruleFor(Interval period, const HarmonicModel& model) {
    const double panel = std::min(period.length() / 64, model.cycle / (4 * std::max(model.harmonics, 1)));
    if (period.length() / (model.day > 0 ? std::min(panel, model.day) : panel) > 1e5) {
        throw DataError("The period holds too many cycles or days for the regression. Use a longer cycle, "
                        "fewer harmonics or a shorter period.",
                        "intensity-cycle");
    }
    std::pair<std::vector<double>, std::vector<double>> rule;
    for (double from = period.low; from < period.high;) {
        const double to = model.day > 0
                              ? std::min((std::floor(from / model.day + 1e-6) + 1) * model.day, period.high)
                              : period.high;
        forEachNode(from, to, int(std::ceil((to - from) / panel)), [&](double time, double weight) {
            rule.first.push_back(time);
            rule.second.push_back(weight);
        });
        from = to;
    }
    return rule;
}

} // namespace

std::vector<double> HarmonicRegression::termsAt(double time) const {
    std::vector<double> terms{1};
    if (model_.trend) {
        terms.push_back(2 * period_.share(time) - 1);
    }
    for (int k = 1; k <= model_.harmonics; ++k) {
        const double angle = 2 * std::numbers::pi * k * (time - period_.low) / model_.cycle;
        terms.insert(terms.end(), {std::cos(angle), std::sin(angle)});
    }
    for (int weekday = 1; model_.day > 0 && weekday < 7; ++weekday) {
        terms.push_back(std::fmod(std::floor(time / model_.day + 1e-6) - weekday, 7) == 0 ? 1 : 0);
    }
    return terms;
}

HarmonicRegression::HarmonicRegression(std::span<const double> times, Interval period,
                                       const HarmonicModel& model, const Task& task)
    : period_(period), model_(model), coefficients_(termsAt(period.low).size()) {
    using Vector = Eigen::VectorXd;
    const auto size = Eigen::Index(coefficients_.size());
    const auto n = double(times.size());
    Vector observed = Vector::Zero(size);
    for (const double time : times) {
        observed += Eigen::Map<const Vector>(termsAt(time).data(), size);
    }
    const auto [nodes, spans] = ruleFor(period, model);
    const Eigen::Map<const Vector> weights(spans.data(), std::ssize(spans));
    RowMatrix design(weights.size(), size);
    for (Eigen::Index k = 0; k < design.rows(); ++k) {
        design.row(k) = Eigen::Map<const Vector>(termsAt(nodes[k]).data(), size);
    }
    const auto expectedUnder = [&](const Vector& beta) -> Vector {
        return weights.array() * (design * beta).array().exp();
    };

    // Newton's method, with steps halved until the likelihood rises.
    Eigen::Map<Vector> beta(coefficients_.data(), size);
    beta(0) = std::log(n / period.length());
    for (int round = 0; round < 100; ++round) {
        task.check();
        const Vector expected = expectedUnder(beta);
        const Vector gradient = observed - design.transpose() * expected;
        Eigen::MatrixXd information = design.transpose() * expected.asDiagonal() * design;
        information.diagonal().array() +=
            1e-13 * n; // terms may repeat each other, or a weekday have no events
        Vector step = information.ldlt().solve(gradient);
        if (gradient.dot(step) < 1e-12 * n) {
            beta += step;
            return;
        }
        for (int halving = 0;
             halving < 40 && !(observed.dot(step) - expectedUnder(beta + step).sum() + expected.sum() > 0);
             ++halving) {
            step /= 2;
        }
        beta += step;
    }
    throw DataError("The regression in time does not converge: the times are too few, or cover too little of "
                    "the cycle, for its terms. Use fewer harmonics or a shorter cycle.",
                    "intensity-harmonics");
}

double HarmonicRegression::operator()(double time) const {
    return std::exp(
        std::inner_product(coefficients_.begin(), coefficients_.end(), termsAt(time).begin(), 0.0));
}

} // namespace stipple
