#pragma once

#include "core/geometry/pattern.h"

#include <cstdint>

namespace stipple {

/// Events sorted into square cells, and by time within each, so that the partners of an event are a few
/// unbroken runs of the arrays.
class CellIndex {
public:
    /// Vector code may read this many values past the last event.
    static constexpr std::size_t padding = 64;

    /// The events must be in order of time. The cells suit pairs within `reach` whose time lags lie in
    /// a range of length `lagSpan`.
    CellIndex(std::span<const Event> events, double reach, double lagSpan, const Task& task = {});

    /// Places are relative to centre().
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> time;
    /// The event's position in time order, which says who is first in a pair of equal times.
    std::vector<std::uint32_t> rank;

    struct Cell {
        std::size_t begin = 0;
        std::size_t end = 0;
        Box bounds;
    };

    std::size_t size() const { return rank.size() - padding; }
    Point centre() const { return bounds_.centre(); }
    const Cell& cell(std::size_t k) const { return cells_[k]; }
    std::size_t cellOf(std::size_t event) const;

    /// Replaces `found` by the cells, k included, that have events within reach of those of cell k.
    void findNeighbours(std::size_t k, std::vector<const Cell*>& found) const;

    /// The same for the cells near a place, which is relative to centre().
    void findNear(Point place, std::vector<const Cell*>& found) const;

    /// Roughly how many pairs a pass will look at.
    double candidatePairs() const;

private:
    void findAround(std::ptrdiff_t row, std::ptrdiff_t column, const Box& box,
                    std::vector<const Cell*>& found) const;

    std::vector<Cell> cells_;
    Box bounds_;
    double side_ = 0;
    std::ptrdiff_t columns_ = 1;
    std::ptrdiff_t rows_ = 1;
    std::ptrdiff_t ring_ = 1;
    double reach_;
    double timeShare_ = 1;
};

/// The events of one cell that come after an origin at a wanted time lag. If origins are taken in order of
/// time it only ever moves forward.
struct LaterRun {
    explicit LaterRun(const CellIndex::Cell& of) : cell(&of), begin(of.begin), end(of.begin) {}

    /// Returns false, and does not move, if the cell is out of the origin's reach.
    bool moveTo(const CellIndex& index, std::size_t origin, double reach, Interval lags);

    const CellIndex::Cell* cell;
    std::size_t begin;
    std::size_t end;
};

/// The square of the distance between the nearest points of two boxes.
inline double squaredGap(const Box& a, const Box& b) {
    const double dx = std::max({a.x.low - b.x.high, b.x.low - a.x.high, 0.0});
    const double dy = std::max({a.y.low - b.y.high, b.y.low - a.y.high, 0.0});
    return dx * dx + dy * dy;
}

inline bool LaterRun::moveTo(const CellIndex& index, std::size_t origin, double reach, Interval lags) {
    const Box place{{index.x[origin], index.x[origin]}, {index.y[origin], index.y[origin]}};
    if (squaredGap(place, cell->bounds) > reach * reach) {
        return false;
    }
    const double time = index.time[origin];
    while (begin < cell->end &&
           (index.rank[begin] <= index.rank[origin] || index.time[begin] - time < lags.low)) {
        ++begin;
    }
    while (end < cell->end && index.time[end] - time < lags.high) {
        ++end;
    }
    return true;
}

} // namespace stipple
