#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/geometry/radial_nodes.h"
#include "core/geometry/window.h"

namespace stipple {

/// The isotropised set covariance γ̄(r): the area that a window shares with a copy of itself moved by r,
/// averaged over directions.
///
/// On one straight line the overlap is a piecewise linear function of r, known exactly from where the line
/// crosses the boundary. The table averages that over up to a million lines.
class SetCovariance {
public:
    explicit SetCovariance(const Window& window, const Task& task = {});

    /// Zero from the window's diameter on.
    double operator()(double r) const;

    /// The least distance at which it has fallen to this area. At an area of 0, no two points of the window
    /// are so far apart.
    double distanceAt(double area) const;

private:
    RadialNodes nodes_;
    std::vector<double> values_;
};

/// The set covariance γ(v) itself, by direction and length. Exact for a box, and otherwise a table made as
/// that of γ̄ is.
class ShiftOverlap {
public:
    explicit ShiftOverlap(const Window& window, const Task& task = {});

    /// `length` is that of the shift.
    double operator()(Point shift, double length) const;

private:
    Box bounds_;
    RadialNodes nodes_;
    /// A row for each direction; empty for a box.
    Grid values_;
};

} // namespace stipple
