#pragma once

#include "core/geometry/shapes.h"

#include <memory>

namespace stipple {

/// Finds how far places are from the nearest of some segments. A segment without length is a point.
class NearestSegments {
public:
    /// There must be at least one segment.
    explicit NearestSegments(const std::vector<Segment>& segments);
    explicit NearestSegments(std::span<const Point> points);

    /// The distance to the k-th nearest segment, from 1, or to the farthest if there are fewer.
    double distance(Point from, std::size_t k = 1) const;

private:
    struct Index;
    std::shared_ptr<const Index> index_;
};

} // namespace stipple
