#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace stipple {

/// The radii at which a function of distance is tabulated: from 0 to `reach`, crowded towards 0, so
/// that one table serves short lags in a large window as well as long ones.
class RadialNodes {
public:
    RadialNodes(double reach, std::size_t intervals)
        : intervals_(intervals), unit_(reach / double(intervals * intervals)) {}

    std::size_t size() const { return intervals_ + 1; }
    double operator[](std::size_t k) const { return unit_ * double(k * k); }
    double reach() const { return (*this)[intervals_]; }

    /// The last node at or below the radius, but never the very last.
    std::size_t below(double radius) const {
        return std::size_t(std::min(std::sqrt(radius / unit_), double(intervals_ - 1)));
    }

    /// How far the radius has come from node k towards the next.
    double share(std::size_t k, double radius) const {
        return (radius - (*this)[k]) / (unit_ * double(2 * k + 1));
    }

private:
    std::size_t intervals_;
    double unit_;
};

} // namespace stipple
