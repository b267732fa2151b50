#pragma once

#include "core/base/task.h"

#include <Eigen/Core>
#include <optional>

namespace stipple {

/// A density, in space or in time, whose logarithm is linear in some columns. Its integrals are sums over
/// weighted nodes.
struct LogLinearDesign {
    /// A row for each event, and for each node.
    Eigen::MatrixXd atEvents;
    Eigen::MatrixXd atNodes;
    Eigen::VectorXd nodeWeights;

    /// The first column that is constant, or nearly a linear combination of those before it.
    std::optional<Eigen::Index> firstCollinear() const;
};

struct LogLinearFit {
    Eigen::VectorXd slopes;
    /// From the observed information.
    Eigen::MatrixXd covariance;
    /// The means of the columns, and the share of each node, under the fitted density.
    Eigen::VectorXd means;
    Eigen::VectorXd nodeShares;
    /// What is subtracted from the linear predictor to make it the logarithm of a density.
    double logIntegral = 0;
    double logLikelihood = 0;
    bool converged = false;
};

/// Maximises the likelihood by Newton's method. The events are weighted.
LogLinearFit fitLogLinear(const LogLinearDesign& design, const Eigen::VectorXd& eventWeights,
                          const Task& task);

/// The sandwich covariance, for events that are independent only between blocks. Each event and node has the
/// number of its block.
Eigen::MatrixXd blockCovariance(const LogLinearDesign& design, const LogLinearFit& fit,
                                const std::vector<int>& eventBlocks, const std::vector<int>& nodeBlocks);

} // namespace stipple
