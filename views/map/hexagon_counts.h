#pragma once

#include "core/geometry/pattern.h"

#include <map>

namespace stipple {

/// How many events fall in each cell of a honeycomb with points at the top.
class HexagonCounts {
public:
    using Cell = std::pair<std::int64_t, std::int64_t>;

    /// `radius` reaches from a centre to a corner. Past two million events an even sample is counted, and
    /// scaled up.
    HexagonCounts(std::span<const Event> events, double radius);

    double radius() const { return radius_; }
    /// The cells that hold any events.
    const std::map<Cell, double>& counts() const { return counts_; }
    bool isSampled() const { return sampled_; }
    Cell cellAt(Point place) const;
    Point centreOf(Cell cell) const;

private:
    double radius_;
    bool sampled_;
    std::map<Cell, double> counts_;
};

} // namespace stipple
