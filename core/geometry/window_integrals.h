#pragma once

#include "core/geometry/window.h"

namespace stipple {

/// Nodes and weights for integrals over a window. The weights add up to its area.
struct WindowRule {
    std::vector<Point> places;
    std::vector<double> weights;
};

/// Gauss-Legendre along some hundred horizontal lines, and across them.
WindowRule windowRule(const Window& window);

/// A rule for a whole sphere of this area, by longitude and latitude.
WindowRule sphereRule(double area);

/// Where a horizontal line enters and leaves the polygon in turn, from left to right.
std::vector<double> crossingsAt(const Polygon& part, double y);

/// Var x + Var y of a uniform point in the window, exactly.
double placeVariance(const Window& window);

} // namespace stipple
