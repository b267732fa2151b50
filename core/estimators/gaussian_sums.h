#pragma once

// Sums of Gaussian kernels that are not separable in space and time.

#include "core/geometry/pattern.h"

namespace stipple {

/// A Gaussian in space and time about one event.
struct Bump {
    Point place;
    double time = 0;
    /// The height at its centre.
    double height = 1;
    /// Its standard deviation in space.
    double sigma = 1;

    /// With an infinite `timeSigma`, time is ignored, here and in the functions below.
    double at(const Event& site, double timeSigma) const {
        const Point offset = 1 / sigma * (site.place - place);
        const double delay = (site.time - time) / timeSigma;
        return height * std::exp(-(dot(offset, offset) + delay * delay) / 2);
    }
};

/// The points at which to sum: each x with each y at each time. Each list is evenly spaced.
struct SumGrid {
    std::vector<double> xs;
    std::vector<double> ys;
    std::vector<double> times = {0};

    std::size_t cellsPerSlice() const { return xs.size() * ys.size(); }
    std::size_t cells() const { return cellsPerSlice() * times.size(); }
    Point placeOf(std::size_t cell) const { return {xs[cell / ys.size() % xs.size()], ys[cell % ys.size()]}; }
};

/// The sum on the grid, ordered by time, then x, then y, and accurate to about a thousandth of a bump's
/// height. The running time grows with the number of distinct sigmas, and hardly with the number of bumps.
std::vector<double> sumOfBumps(std::span<const Bump> bumps, double timeSigma, const SumGrid& grid,
                               const Task& task);

/// The exact sum at each site.
std::vector<double> sumOfBumps(std::span<const Bump> bumps, double timeSigma, std::span<const Event> sites,
                               const Task& task);

/// The integral over the period of a Gaussian of height 1 about this time.
double gaussianMassIn(Interval period, double time, double sigma);

} // namespace stipple
