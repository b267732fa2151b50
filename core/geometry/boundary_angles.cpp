#include "core/geometry/boundary_angles.h"

#include "core/base/parallel.h"
#include "core/base/quadrature.h"

#include <numbers>

namespace stipple {
namespace {

/// The spacing between the logarithms of the squared distances.
constexpr double logSpacing = 0.3;

/// Calls add(squared distance, angle) at points along an edge, as seen from the origin.
template <class Add>
void sweepEdge(Point from, Point to, const Add& add) {
    const Point along = to - from;
    const Point middle = from + 0.5 * along;
    const double angle = angleBetween(from, to);
    if (dot(along, along) < 0.003 * dot(middle, middle)) {
        add(dot(middle, middle), angle);
        return;
    }
    const double length = std::sqrt(dot(along, along));
    const double height = std::abs(cross(from, along)) / length;
    if (height < 1e-12 * length) {
        return;
    }
    // At s = h sinh v along the edge, the distance is h cosh v and the angle grows by dv / cosh v.
    const double start = std::asinh(dot(from, along) / length / height);
    const double end = std::asinh(dot(to, along) / length / height);
    forEachNode<2>(start, end, int(4 * (end - start)) + 1, [&](double v, double weight) {
        add(std::pow(height * std::cosh(v), 2), std::copysign(weight / std::cosh(v), angle));
    });
}

} // namespace

BoundaryAngles::BoundaryAngles(const Window& window, std::span<const Point> places, const Task& task)
    : rows_(places.size()) {
    const double side = window.bounds().longerSide();
    for (int k = 0; k * logSpacing < 2 * std::log(1e8); ++k) {
        squaredDistances_.push_back(1e-12 * side * side * std::exp(k * logSpacing));
    }
    forEachRange(places.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            task.check();
            rows_[k] = rowOf(window, places[k]);
        }
    });
}

BoundaryAngles::Row BoundaryAngles::rowOf(const Window& window, Point place) const {
    std::vector<double> weights(squaredDistances_.size());
    const auto add = [&](double squared, double angle) {
        const double position = std::clamp(std::log(squared / squaredDistances_[0]) / logSpacing, 1.0,
                                           double(weights.size() - 3));
        const std::array taps = cubicWeights(float(position - std::floor(position)));
        for (std::size_t k = 0; k < taps.size(); ++k) {
            weights[std::size_t(position) - 1 + k] += taps[k] * angle / (2 * std::numbers::pi);
        }
    };
    forEachRing(window.parts(), [&](const Ring& ring) {
        forEachEdge(ring, [&](Point from, Point to) { sweepEdge(from - place, to - place, add); });
    });
    const auto isUsed = [](double weight) { return weight != 0; };
    const auto first = std::ranges::find_if(weights, isUsed);
    return {std::size_t(first - weights.begin()),
            {first, std::max(first, std::find_if(weights.rbegin(), weights.rend(), isUsed).base())}};
}

} // namespace stipple
