#pragma once

#include "core/geometry/shapes.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace stipple {

/// Random numbers that are the same on every platform (SplitMix64). A stream branches into others at no cost,
/// so that each parent or cell can have its own, and a change of one parameter leaves the rest of a pattern
/// alone.
class RandomStream {
public:
    using result_type = std::uint64_t; // NOLINT(readability-identifier-naming)

    explicit RandomStream(std::uint64_t seed) : state_(mixed(seed)) {}

    /// Does not move this stream on.
    RandomStream branch(std::uint64_t number) const {
        return RandomStream(state_ ^ mixed(number + increment));
    }

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return ~result_type(0); }
    result_type operator()() { return mixed(state_ += increment); }

    /// Never 0 or 1.
    double uniform() { return (double((*this)() >> 12) + 0.5) * 0x1p-52; }
    double within(const Interval& range) { return range.at(uniform()); }
    Point within(const Box& box) { return {within(box.x), within(box.y)}; }
    double exponential() { return -std::log(uniform()); }
    /// One of the whole numbers below the count.
    std::size_t below(std::size_t count) { return std::size_t(uniform() * double(count)); }
    /// One of some items, given the running sums of their weights.
    std::size_t pick(std::span<const double> sums) {
        return std::size_t(std::ranges::lower_bound(sums, uniform() * sums.back()) - sums.begin());
    }
    double normal();
    Point direction();

private:
    static constexpr std::uint64_t increment = 0x9e3779b97f4a7c15;

    static std::uint64_t mixed(std::uint64_t z) {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    std::uint64_t state_;
};

/// How an event is displaced in the plane from the one that gives rise to it.
struct PlaneOffset {
    enum class Law {
        Uniform,     ///< in a disc whose radius is the scale
        Normal,      ///< with the scale as each coordinate's standard deviation
        Exponential, ///< at a distance whose mean is the scale
        WhittleMatern ///< with a density in proportion to z^ν·K_ν(z), where z is the distance over the scale
    };

    Law law = Law::Normal;
    double scale = 1;
    /// The direction of the long axis in radians, and the short axis over the long.
    double angle = 0;
    double ratio = 1;
    /// Whittle and Matérn's ν, above -1/2.
    double smoothness = 0;

    Point draw(RandomStream& random) const;
    /// Fewer than one offset in 100,000 is longer than this.
    double reach() const {
        return scale * (law == Law::Uniform       ? 1
                        : law == Law::Normal      ? 5
                        : law == Law::Exponential ? 12
                                                  : 14.5 + 2.2 * smoothness);
    }
};

} // namespace stipple
