#pragma once

#include "core/geometry/boundary_angles.h"
#include "core/geometry/pattern.h"

#include <Eigen/Core>

namespace stipple {

/// Gaussian kernels on some places. Each is as wide as the distance from its place to a given neighbour.
class AdaptiveKernels {
public:
    /// Each standard deviation is the distance to the given neighbour, where 1 is the nearest, but no less
    /// than `least`. With neighbour 0, all are `least`.
    AdaptiveKernels(std::span<const Point> places, std::size_t neighbour, double least);

    const std::vector<double>& sigmas() const { return sigmas_; }
    /// The share of each kernel that lies in the window. The angles must be those of the same places.
    std::vector<double> massesWithin(const BoundaryAngles& angles) const;
    /// The kernels' weighted sum at each site. Each kernel has a mass of 1 in the plane, and is cut at 5.5
    /// standard deviations or more.
    std::vector<double> sumAt(std::span<const Point> sites, const std::vector<double>& weights,
                              const Task& task) const;
    /// The same sum at the events on which the kernels stand, taking only events that are more than `gap`
    /// earlier or later.
    std::vector<double> sumAtOtherTimes(std::span<const Event> events, double gap,
                                        const std::vector<double>& weights, const Task& task) const;

private:
    /// `times` belong to the places and to the sites alike, and are in units of the gap. If there are none,
    /// all kernels count.
    std::vector<double> sum(std::span<const Point> sites, const std::vector<float>& times,
                            const std::vector<double>& weights, const Task& task) const;

    /// Kernels of about the same width, sorted into bands of y as high as their reach, and within each band
    /// by x.
    struct Group {
        std::vector<std::size_t> members = {};
        double reach = 0;
        /// Ascending: the number of the band, and x.
        std::vector<std::pair<double, double>> keys = {};
        Eigen::ArrayXf xs = {};
        Eigen::ArrayXf ys = {};
        /// -1/(2σ²).
        Eigen::ArrayXf rates = {};
    };

    Point origin_;
    std::vector<double> sigmas_;
    std::vector<Group> groups_;
};

} // namespace stipple
