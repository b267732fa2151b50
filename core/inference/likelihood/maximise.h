#pragma once

#include <Eigen/Core>

#include <functional>

namespace stipple {

/// A log-likelihood and its derivatives at one point.
struct Slope {
    double value = 0;
    Eigen::VectorXd gradient;
    /// Any positive definite approximation to minus the Hessian.
    Eigen::MatrixXd information;
};

using Objective = std::function<Slope(const Eigen::VectorXd&)>;

/// A parameter whose bounds are equal is fixed.
struct ParameterBounds {
    Eigen::VectorXd lower;
    Eigen::VectorXd upper;

    bool isFixed(Eigen::Index k) const { return lower[k] == upper[k]; }
    bool isAtBound(const Eigen::VectorXd& at, Eigen::Index k) const {
        return at[k] < lower[k] + 1e-6 || at[k] > upper[k] - 1e-6;
    }
};

struct Maximum {
    Eigen::VectorXd at;
    Slope slope;
    bool converged = false;
};

/// Maximises by NLopt's quasi-Newton method, restarting each round in coordinates in which the information is
/// the identity. It has converged once the maximum is within about a hundredth of a standard error.
Maximum maximise(const Objective& objective, const Eigen::VectorXd& start, const ParameterBounds& bounds,
                 int mostRounds);

/// The inverse of the observed information, from differences of the exact gradient. It is NaN for parameters
/// that are fixed or at a bound, and throughout if the point is no maximum.
Eigen::MatrixXd covarianceAt(const Objective& objective, const Maximum& maximum,
                             const ParameterBounds& bounds);

/// By NLopt's simplex method, for a function without a gradient.
Eigen::VectorXd minimiseWithin(const std::function<double(const Eigen::VectorXd&)>& function,
                               Eigen::VectorXd start, const ParameterBounds& bounds);

} // namespace stipple
