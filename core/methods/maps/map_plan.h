#pragma once

#include "core/analysis/outcome.h"
#include "core/analysis/request.h"
#include "core/estimators/gaussian_sums.h"
#include "core/geometry/window_cells.h"

namespace stipple {

/// The bandwidths of a smoothed map, and the points at which it is worked out: the cells of a grid by time, x
/// and y, and after them the request's sites.
class MapPlan {
public:
    struct Detail {
        /// Along the longer side, for maps in time. A single map has twice as many.
        std::size_t cells;
        std::size_t mostSlices;
    };

    /// "over", the bandwidths, and the size of the grid.
    static std::vector<Parameter> parameters();

    /// Selectors choose bandwidths for `events`, which lie in the request's window and period. The settings
    /// used go into the outcome. The request must outlive it.
    MapPlan(const Request& request, const PatternCache& events, Detail usual, Outcome& outcome);

    bool isTimed() const { return std::isfinite(timeSigma_); }
    double spaceSigma() const { return spaceSigma_; }
    std::size_t size() const { return grid_.cells() + request_.sites.size(); }
    /// The points before this are the cells.
    std::size_t cells() const { return grid_.cells(); }
    bool isInside(std::size_t point) const;
    /// "near Aachen, around 3 May 2004".
    std::string describe(std::size_t cell) const;
    /// A density times this is roughly the number of events that it rests on.
    double kernelVolume() const;

    /// A kernel on each event, with a mass of 1 in the window and period. `sigmas`, unless empty, take the
    /// place of the bandwidth in space.
    std::vector<Bump> bumpsOn(std::span<const Event> events, std::span<const double> sigmas = {}) const;
    std::vector<double> sum(std::span<const Bump> bumps) const { return sumWith(bumps, timeSigma_, grid_); }
    std::vector<double> sumOfSquares(std::vector<Bump> bumps) const;
    /// The sum integrated over the period, and over the window, at the same points.
    std::vector<double> marginInSpace(std::vector<Bump> bumps) const;
    std::vector<double> marginInTime(std::span<const Bump> bumps) const;

    /// A layer without its values, and those at each point.
    struct Quantity {
        Layer layer;
        std::vector<double> values;
        /// The quantity's value where nothing stands out.
        std::optional<double> level = {};
    };
    /// The slice of that cell is the marked one.
    FieldSeries series(std::vector<Quantity> quantities, std::size_t markedCell) const;

private:
    /// What depends on the window and the number of cells alone.
    struct Plane : WindowCells {
        std::vector<Point> inFile;
    };

    static Plane planeOf(const PatternCache& cache, std::size_t cells);
    std::vector<double> sliceTimes(std::size_t mostSlices, Outcome& outcome) const;
    std::string momentOf(double time) const;
    std::vector<double> sumWith(std::span<const Bump> bumps, double timeSigma, const SumGrid& grid) const;
    MapField sliceOf(const std::vector<Quantity>& quantities, std::size_t slice) const;

    const Request& request_;
    double spaceSigma_;
    /// Infinite for a map of all times.
    double timeSigma_ = HUGE_VAL;
    std::shared_ptr<const Plane> plane_;
    SumGrid grid_;
    std::vector<bool> siteInside_;
};

} // namespace stipple
