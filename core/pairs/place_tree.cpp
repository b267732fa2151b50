#include "core/pairs/place_tree.h"

#include "core/base/parallel.h"
#include "core/geometry/sphere.h"

namespace stipple {
namespace {

constexpr std::size_t mostInLeaf = 24;
constexpr std::size_t mostOriginsForRoughCount = 2000;

std::array<double, 3> offsetBetween(const std::array<double, 3>& a, const std::array<double, 3>& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

} // namespace

PlaceTree::PlaceTree(const Pattern& pattern, std::span<const Event> events, Metric metric, const Task& task)
    : sphereRadius_(pattern.sphereRadius()), rounding_(pattern.distanceRounding()),
      manhattan_(metric == Metric::Manhattan && !pattern.isOnSphere()), items_(events.size()) {
    for (std::uint32_t k = 0; k < events.size(); ++k) {
        task.checkAt(k);
        const Point place = events[k].place;
        const Direction at = sphereRadius_ > 0 ? Direction().plus(Direction::to(place), sphereRadius_)
                                               : Direction{place.x, place.y};
        items_[k] = {{at.x, at.y, at.z}, k};
    }
    std::size_t leaves = 1;
    while (leaves * mostInLeaf < events.size()) {
        leaves *= 2;
    }
    nodes_.resize(2 * leaves - 1);
    nodes_.front().end = events.size();
    for (std::size_t level = 1; level <= leaves; level *= 2) {
        task.check();
        forEachRange(level, [&](std::size_t begin, std::size_t end) {
            for (std::size_t k = begin; k < end; ++k) {
                build(level - 1 + k);
            }
        });
    }
}

void PlaceTree::build(std::size_t node) {
    auto& [begin, end, bounds] = nodes_[node];
    const std::span<Item> own = std::span(items_).subspan(begin, end - begin);
    for (const Item& item : own) {
        for (std::size_t axis = 0; axis < bounds.size(); ++axis) {
            bounds[axis].include(item.at[axis]);
        }
    }
    if (2 * node + 1 < nodes_.size()) {
        const auto longest =
            std::size_t(std::ranges::max_element(bounds, {}, &Interval::length) - bounds.begin());
        std::ranges::nth_element(own, own.begin() + std::ssize(own) / 2, {},
                                 [&](const Item& item) { return item.at[longest]; });
        nodes_[2 * node + 1] = {begin, begin + own.size() / 2};
        nodes_[2 * node + 2] = {begin + own.size() / 2, end};
    }
}

double PlaceTree::gaugeOf(double distance) const {
    distance += rounding_;
    if (sphereRadius_ > 0) { // the chord
        const double angle = distance / (2 * sphereRadius_);
        distance = angle < std::numbers::pi / 2 ? 2 * sphereRadius_ * std::sin(angle) : HUGE_VAL;
    }
    return manhattan_ ? distance : distance * distance;
}

double PlaceTree::distanceOf(double gauge) const {
    const double straight = manhattan_ ? gauge : std::sqrt(gauge);
    return sphereRadius_ > 0 ? 2 * sphereRadius_ * std::asin(std::min(straight / (2 * sphereRadius_), 1.0))
                             : straight;
}

inline double PlaceTree::gaugeOf(const Coordinates& offset) const {
    return manhattan_ ? std::abs(offset[0]) + std::abs(offset[1])
                      : offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2];
}

template <class Visit>
void PlaceTree::search(const Coordinates& from, double gauge, const Visit& visit) const {
    std::array<std::uint32_t, 34> waiting{0}; // one for each level
    for (std::size_t count = 1; count > 0;) {
        const std::uint32_t number = waiting[--count];
        const Node& node = nodes_[number];
        Coordinates nearest{};
        Coordinates farthest{};
        for (std::size_t axis = 0; axis < from.size(); ++axis) {
            const double below = node.bounds[axis].low - from[axis];
            const double above = from[axis] - node.bounds[axis].high;
            nearest[axis] = std::max(std::max(below, above), 0.0);
            farthest[axis] = std::min(below, above);
        }
        if (gaugeOf(nearest) > gauge) {
            continue;
        }
        const bool whole = gaugeOf(farthest) <= gauge;
        if (whole || 2 * std::size_t(number) + 1 >= nodes_.size()) {
            visit(node, whole);
        } else {
            waiting[count++] = 2 * number + 2;
            waiting[count++] = 2 * number + 1;
        }
    }
}

std::span<const PlaceTree::Neighbour> PlaceTree::neighboursOf(std::size_t slot, double gauge,
                                                              std::vector<Neighbour>& room) const {
    const Coordinates from = items_[slot].at;
    std::size_t count = 0;
    search(from, gauge, [&](const Node& node, bool /*whole*/) {
        room.resize(std::max(room.size(), count + node.end - node.begin));
        for (std::size_t other = node.begin; other < node.end; ++other) { // without a branch
            const double own = gaugeOf(offsetBetween(items_[other].at, from));
            room[count] = {std::uint32_t(other), own};
            count += std::size_t(own <= gauge) & std::size_t(other != slot);
        }
    });
    return {room.data(), count};
}

std::size_t PlaceTree::countNeighbours(std::size_t slot, double gauge) const {
    const Coordinates from = items_[slot].at;
    std::size_t count = 0;
    search(from, gauge, [&](const Node& node, bool whole) {
        count += whole ? node.end - node.begin : 0;
        for (std::size_t other = node.begin; !whole && other < node.end; ++other) {
            count += std::size_t(gaugeOf(offsetBetween(items_[other].at, from)) <= gauge);
        }
    });
    return count - 1;
}

double PlaceTree::roughPairsWithin(double distance) const {
    const std::size_t origins = std::min(size(), mostOriginsForRoughCount);
    const double gauge = gaugeOf(distance);
    std::size_t count = 0;
    for (std::size_t k = 0; k < origins; ++k) {
        count += countNeighbours(k * size() / origins, gauge);
    }
    return double(count) * double(size()) / double(origins) / 2;
}

double distanceBetween(const Pattern& pattern, const Event& first, const Event& second, Metric metric) {
    if (pattern.isOnSphere()) {
        return pattern.sphereRadius() * Direction::to(first.place).angleTo(Direction::to(second.place));
    }
    const Point offset = second.place - first.place;
    return metric == Metric::Manhattan ? std::abs(offset.x) + std::abs(offset.y)
                                       : std::hypot(offset.x, offset.y);
}

} // namespace stipple
