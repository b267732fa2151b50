#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/geometry/radial_nodes.h"
#include "core/geometry/window.h"

namespace stipple {

/// Let f(x, u) be the share of the circle of radius u about x that lies in the window. This is its
/// covariance between radii as x ranges over the window, from which the variance of any weighted sum over
/// radii follows as a quadratic form.
class CircleCovariance {
public:
    explicit CircleCovariance(const Window& window, const Task& task = {});

    const RadialNodes& nodes() const { return nodes_; }

    /// For each row of weights, one weight to a node, the variance over x of Σ weight·f(x, node).
    std::vector<double> variances(const Grid& weights) const;

private:
    RadialNodes nodes_;
    Grid covariance_;
};

} // namespace stipple
