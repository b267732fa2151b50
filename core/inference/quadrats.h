#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// Events counted in equal cells over the window or the sphere.
struct Quadrats {
    struct Cell {
        double events;
        /// The share of the cell that is in the window.
        double inside;
    };

    /// The cells that meet the window.
    std::vector<Cell> cells;
    /// The side of a square with the area of one cell.
    double side = 0;

    /// The cells are sized to hold about this many events each if the events were uniform, unless that takes
    /// more than `mostCells`.
    Quadrats(const Pattern& pattern, double mostCells, double eventsPerCell = 10);

    /// The p-value of Pearson's test that the events are uniform.
    double pValue() const;
    /// The least share of the window that holds half of the events.
    double shareHoldingHalf() const;
    /// The share of the window that is in cells without events, among those that should have several.
    double emptyShare() const;

private:
    double events_;
    double eventsPerCell_;
    double wholeCells_ = 0;
};

} // namespace stipple
