#include "core/inference/likelihood/maximise.h"

#include "core/base/grid.h"

#include <Eigen/Cholesky>
#include <memory>
#include <nlopt.h>

namespace stipple {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Runs one of NLopt's methods on C++ functions, whose exceptions must not pass through its C.
class Optimiser {
public:
    /// The function must fill in the gradient, unless that is null.
    using Function = std::function<double(const VectorXd&, double* gradient)>;

    Optimiser(nlopt_algorithm algorithm, Index size)
        : size_(size), handle_(nlopt_create(algorithm, unsigned(size)), nlopt_destroy) {}

    nlopt_opt handle() const { return handle_.get(); }

    /// Keeps rows × point at or below the limits.
    void constrain(MatrixXd rows, VectorXd limits) {
        rows_ = std::move(rows);
        limits_ = std::move(limits);
        const auto excess = [](unsigned count, double* result, unsigned size, const double* at,
                               double* gradient, void* data) {
            const auto& self = *static_cast<const Optimiser*>(data);
            VectorXd::Map(result, count) = self.rows_ * VectorXd::Map(at, size) - self.limits_;
            if (gradient != nullptr) {
                MatrixXd::Map(gradient, size, count) = self.rows_.transpose();
            }
        };
        nlopt_add_inequality_mconstraint(handle(), unsigned(limits_.size()), excess, this, nullptr);
    }

    VectorXd minimise(Function function, VectorXd at, int mostEvaluations) {
        function_ = std::move(function);
        const auto call = [](unsigned /*size*/, const double* point, double* gradient, void* data) {
            auto& self = *static_cast<Optimiser*>(data);
            try {
                return self.function_(VectorXd::Map(point, self.size_), gradient);
            } catch (...) {
                self.failure_ = std::current_exception();
                nlopt_force_stop(self.handle());
                return HUGE_VAL;
            }
        };
        nlopt_set_min_objective(handle(), call, this);
        nlopt_set_maxeval(handle(), mostEvaluations);
        double least = 0;
        nlopt_optimize(handle(), at.data(), &least); // callers judge the point themselves
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        return at;
    }

private:
    Index size_;
    std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> handle_;
    Function function_;
    MatrixXd rows_;
    VectorXd limits_;
    std::exception_ptr failure_;
};

/// Maps steps in the whitened coordinates to steps of all the parameters. A parameter that presses against a
/// bound does not move.
MatrixXd whiteningAt(const Maximum& best, const ParameterBounds& bounds) {
    std::vector<Index> free;
    for (Index k = 0; k < best.at.size(); ++k) {
        const double room =
            best.slope.gradient[k] > 0 ? bounds.upper[k] - best.at[k] : best.at[k] - bounds.lower[k];
        if (room > 1e-6) {
            free.push_back(k);
        }
    }
    const MatrixXd identity = MatrixXd::Identity(std::ssize(free), std::ssize(free));
    MatrixXd steps = MatrixXd::Zero(best.at.size(), std::ssize(free));
    // The ridge keeps steps short where the likelihood is flat.
    const MatrixXd inverseRoot =
        MatrixXd(best.slope.information(free, free) + 0.25 * identity).llt().matrixU().solve(identity);
    steps(free, Eigen::all) = inverseRoot;
    return steps;
}

/// Twice what a Newton step would gain.
double decrementOf(const MatrixXd& steps, const Slope& slope) {
    return (steps.transpose() * slope.gradient).squaredNorm();
}

constexpr double settledDecrement = 2e-4;

void climb(const Objective& objective, const ParameterBounds& bounds, const MatrixXd& steps, Maximum& best) {
    const Maximum start = best;
    // Far from the maximum, a full Newton step would overshoot.
    const double damping =
        std::min(1.0, 1.5 / (steps * (steps.transpose() * start.slope.gradient)).cwiseAbs().maxCoeff());
    Optimiser optimiser(NLOPT_LD_SLSQP, steps.cols());
    MatrixXd rows(2 * steps.rows(), steps.cols());
    rows << steps, -steps;
    VectorXd limits(rows.rows());
    limits << bounds.upper - start.at, start.at - bounds.lower;
    optimiser.constrain(rows, limits);
    Maximum last = start;
    const auto negated = [&](const VectorXd& whitened, double* gradient) {
        const VectorXd at = (start.at + steps * whitened).cwiseMax(bounds.lower).cwiseMin(bounds.upper);
        if (at != last.at) {
            last = {at, objective(at)};
        }
        const bool settled = decrementOf(steps, last.slope) < settledDecrement;
        if (last.slope.value >
            best.slope.value - (settled ? 1e-2 : 0)) { // near the top, rounding rules the value
            best = last;
        }
        if (settled) {
            nlopt_force_stop(optimiser.handle());
        }
        if (gradient != nullptr) {
            VectorXd::Map(gradient, steps.cols()) = -damping * steps.transpose() * last.slope.gradient;
        }
        return std::isfinite(last.slope.value) ? damping * (start.slope.value - last.slope.value) : 1e100;
    };
    optimiser.minimise(negated, VectorXd::Zero(steps.cols()), damping < 1 ? 6 : 16);
}

} // namespace

Maximum maximise(const Objective& objective, const VectorXd& start, const ParameterBounds& bounds,
                 int mostRounds) {
    const VectorXd first = start.cwiseMax(bounds.lower).cwiseMin(bounds.upper);
    Maximum best{first, objective(first)};
    for (int round = 0; std::isfinite(best.slope.value); ++round) {
        const MatrixXd steps = whiteningAt(best, bounds);
        const double decrement = decrementOf(steps, best.slope);
        if (decrement < settledDecrement || round == mostRounds) {
            best.converged = decrement < settledDecrement;
            break;
        }
        const VectorXd before = best.at;
        climb(objective, bounds, steps, best);
        if (best.at == before) {
            best.converged = decrement < 0.02;
            break;
        }
    }
    return best;
}

MatrixXd covarianceAt(const Objective& objective, const Maximum& maximum, const ParameterBounds& bounds) {
    const Index size = maximum.at.size();
    std::vector<Index> free;
    MatrixXd curvature = MatrixXd::Zero(size, size);
    for (Index k = 0; k < size; ++k) {
        if (!bounds.isAtBound(maximum.at, k)) {
            const VectorXd step = 2e-3 * VectorXd::Unit(size, k);
            curvature.col(k) = (maximum.slope.gradient - objective(maximum.at + step).gradient) / step[k];
            free.push_back(k);
        }
    }
    const Eigen::LLT<MatrixXd> factors(MatrixXd((curvature + curvature.transpose())(free, free) / 2));
    MatrixXd covariance = MatrixXd::Constant(size, size, undefined);
    if (factors.info() == Eigen::Success) {
        covariance(free, free) =
            MatrixXd(factors.solve(MatrixXd::Identity(std::ssize(free), std::ssize(free))));
    }
    return covariance;
}

VectorXd minimiseWithin(const std::function<double(const VectorXd&)>& function, VectorXd start,
                        const ParameterBounds& bounds) {
    Optimiser optimiser(NLOPT_LN_NELDERMEAD, start.size());
    nlopt_set_lower_bounds(optimiser.handle(), bounds.lower.data());
    nlopt_set_upper_bounds(optimiser.handle(), bounds.upper.data());
    nlopt_set_xtol_abs1(optimiser.handle(), 1e-4);
    nlopt_set_initial_step1(optimiser.handle(), 0.5);
    start = start.cwiseMax(bounds.lower).cwiseMin(bounds.upper);
    for (int restart = 0; restart < 2; ++restart) { // a simplex can collapse short of the bottom
        start = optimiser.minimise([&](const VectorXd& at, double* /*gradient*/) { return function(at); },
                                   start, 600);
    }
    return start;
}

} // namespace stipple
