#pragma once

#include "core/base/grid.h"
#include "core/inference/likelihood/maximise.h"

namespace stipple {

// Fits models of clustering to an estimate of K by minimum contrast.

/// A model's K less the Poisson value, as a function of the logarithms of its parameters. The first of those
/// is its strength, the second its scale in space and any third that in time.
using KExcess = double (*)(const Eigen::VectorXd& logs, double r, double t);

/// The parameters are 1/ν and σ. It ignores t.
double thomasExcess(const Eigen::VectorXd& logs, double r, double t);
/// The parameters are 1/ν, σ and the mean of the exponential delays.
double clusterExcess(const Eigen::VectorXd& logs, double r, double t);
/// The parameters are the variance and the two scales of a separable exponential covariance.
double logGaussianExcess(const Eigen::VectorXd& logs, double r, double t);

/// An estimate of K, with a row for each distance and a column for each time lag.
struct EstimatedK {
    std::vector<double> r;
    /// A single lag for a planar K.
    std::vector<double> t;
    Grid values;
    Grid poisson;
};

/// The logarithms of the parameters that minimise the sum of squared differences of fourth roots, from the
/// best of several starts.
Eigen::VectorXd leastContrast(const EstimatedK& k, KExcess excess, const ParameterBounds& bounds);

} // namespace stipple
