#pragma once

#include "core/geometry/shapes.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace stipple {

/// A quick test of whether a place is in a region. It decides all places but those in a cell that the
/// boundary touches.
class InsideGrid {
public:
    InsideGrid() = default;
    /// `slack` is how far from an edge a place still counts as on it. `contains` is the full test.
    InsideGrid(const Box& bounds, std::span<const Segment> edges, double slack,
               const std::function<bool(Point)>& contains);

    /// Empty if it cannot tell.
    std::optional<bool> contains(Point place) const;

private:
    enum class Cell : std::uint8_t { Outside, Inside, Touched };

    static constexpr std::size_t side = 256;

    static std::size_t stepOf(double value, const Interval& range);

    Box bounds_;
    /// By y, then x.
    std::vector<Cell> cells_;
};

} // namespace stipple
