#pragma once

#include "core/geometry/window.h"

#include <optional>

namespace stipple {

/// Nearly square cells that fill a window's bounds, counted by x and then y.
struct WindowCells {
    /// Has this many cells along the longer side, and at least two along each.
    WindowCells(const Window& window, std::size_t across);

    Box bounds;
    /// Their centres.
    std::vector<double> xs;
    std::vector<double> ys;
    /// Whether each centre is in the window.
    std::vector<bool> inside;

    std::size_t size() const { return inside.size(); }
    Point centreOf(std::size_t cell) const { return {xs[cell / ys.size()], ys[cell % ys.size()]}; }
    Point sides() const { return {xs[1] - xs[0], ys[1] - ys[0]}; }
    /// The cell of a place. For a place beyond the bounds it is the nearest cell.
    std::size_t cellOf(Point place) const;
    std::vector<Point> centres() const;
    std::vector<Point> centresInside() const;
};

/// How many cells along the longer side put about so many within the window.
std::size_t cellsAcrossFor(const Window& window, double cellsInside);

} // namespace stipple
