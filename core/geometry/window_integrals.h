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

/// Var x + Var y of a uniform point in the window, exactly.
double placeVariance(const Window& window);

} // namespace stipple
