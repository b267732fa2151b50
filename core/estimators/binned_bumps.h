#pragma once

#include "core/base/task.h"
#include "core/base/torus.h"
#include "core/geometry/window.h"

#include <optional>

namespace stipple {

/// Sums of kernels ("bumps") by linear binning on a lattice and the FFT. The time grows only in proportion to
/// their number.
class BinnedBumps {
public:
    struct Bump {
        /// A bump's height at an offset. It must not change if x and y are swapped or negated, and is cut at
        /// the reach.
        std::function<double(Point)> profile;
        double sigma;
        double reach;
    };

    /// For places in the bounds, which may be a stretch of the x axis. Nothing if the bump is too narrow for
    /// a lattice of a workable size.
    static std::optional<BinnedBumps> over(const Box& bounds, const Bump& bump);

    /// The integral over the window of a bump on each place.
    std::vector<double> massesIn(const Window& window, std::span<const Point> places, const Task& task);
    /// Puts a bump of the given height on each place, replacing any earlier ones.
    void put(std::span<const Point> places, std::span<const double> heights, const Task& task);

    /// The sum of the bumps, or 0 outside the bounds.
    double at(Point place) const;
    /// What a bump of height 1 on this place adds to the sum at the same place.
    double ownShare(Point place) const;

private:
    struct Position {
        std::size_t i;
        std::size_t j;
        /// The position between this node and the next ones, as shares of a step.
        Point beyond;
    };

    BinnedBumps(const Box& bounds, Bump bump, double step);
    Position positionOf(Point place) const;
    void add(Point place, double weight);
    void convolve(const Task& task);

    Box bounds_;
    Bump bump_;
    double step_;
    /// The profile at the same node, the next, and the next on a diagonal.
    std::array<double, 3> nearest_;
    Torus lattice_;
};

} // namespace stipple
