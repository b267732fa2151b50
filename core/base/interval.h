#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace stipple {

/// A closed interval. The default one is empty, ready to grow by include().
struct Interval {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    bool empty() const { return !(low <= high); }
    double length() const { return high - low; }
    double centre() const { return low + length() / 2; }
    bool contains(double value) const { return low <= value && value <= high; }

    /// How far along the value lies, 0 at the low end and 1 at the high end; at() is its inverse.
    double share(double value) const { return (value - low) / length(); }
    double at(double share) const { return low + share * length(); }

    /// NaN is ignored.
    void include(double value) {
        low = std::min(low, value);
        high = std::max(high, value);
    }

    void include(const Interval& other) {
        low = std::min(low, other.low);
        high = std::max(high, other.high);
    }

    bool operator==(const Interval&) const = default;
};

/// The midpoints of this many equal parts of the interval.
inline std::vector<double> cellCentres(Interval range, std::size_t count) {
    std::vector<double> centres(count);
    for (std::size_t k = 0; k < count; ++k) {
        centres[k] = range.at((double(k) + 0.5) / double(count));
    }
    return centres;
}

/// The index of the closest value. There must be at least one.
inline std::size_t nearestIndex(const std::vector<double>& values, double value) {
    return std::ranges::min_element(values, {}, [&](double each) { return std::abs(each - value); }) -
           values.begin();
}

template <class Values>
Interval rangeOf(const Values& values) {
    Interval range;
    for (const double value : values) {
        range.include(value);
    }
    return range;
}

} // namespace stipple
