#pragma once

#include "core/geometry/pattern.h"

namespace stipple {

/// The circles of a scan: about each location, one for each distance at which it has others.
class Zones {
public:
    struct Limits {
        /// The largest share of the locations' weights that a circle may hold. The weights add up to 1.
        double share = 0.5;
        double radius = HUGE_VAL;
        /// A circle of m locations is tried about a share centresPerCircle / m of the centres. Large circles
        /// differ little from their neighbours, so fewer of them are needed.
        double centresPerCircle = HUGE_VAL;
    };

    struct Member {
        std::uint32_t location : 31;
        /// Whether this member and those before it make a zone. They do not if the next is just as far from
        /// the centre.
        std::uint32_t closesZone : 1;
    };

    /// The pattern gives the geometry, and the locations are distinct.
    Zones(const Pattern& pattern, std::span<const Point> locations, std::span<const double> shares,
          const Limits& limits, const Task& task);

    /// How many locations the largest zone about a centre has, on average, without thinning. It is judged
    /// from a sample.
    static double typicalSize(const Pattern& pattern, std::span<const Point> locations,
                              std::span<const double> shares, const Limits& limits, const Task& task);
    /// How many members all centres have together, if their zones are of that typical size.
    static double memberCount(std::size_t locations, double typicalSize, double centresPerCircle);

    std::size_t centres() const { return members_.size(); }
    /// The members about a centre, nearest first and beginning with the centre itself. Empty if the centre
    /// alone exceeds the limits.
    std::span<const Member> about(std::size_t centre) const { return members_[centre]; }

private:
    std::vector<std::vector<Member>> members_;
};

} // namespace stipple
