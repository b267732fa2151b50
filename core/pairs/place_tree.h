#pragma once

#include "core/geometry/pattern.h"

#include <array>

namespace stipple {

/// On the sphere, distances are always arcs.
enum class Metric { Euclidean, Manhattan };

/// A k-d tree of the places of events, whatever their times. Unlike a grid of cells, it stays quick when the
/// distances that matter are far below the size of the towns. Each event has a slot, and slots that are close
/// in number are close in space.
class PlaceTree {
public:
    /// The events are those of the pattern, or a run of them.
    PlaceTree(const Pattern& pattern, std::span<const Event> events, Metric metric, const Task& task);

    std::size_t size() const { return items_.size(); }
    /// Which of the events has this slot.
    std::uint32_t eventAt(std::size_t slot) const { return items_[slot].event; }

    /// A stand-in ("gauge") for a distance, which rises with it and is quicker to compute for a pair. Pairs
    /// that exceed the distance only by rounding are within the gauge.
    double gaugeOf(double distance) const;
    double distanceOf(double gauge) const;

    struct Neighbour {
        std::uint32_t slot;
        double gauge;
    };

    /// The other events within the gauge. They are stored in `room`, which can serve many calls.
    std::span<const Neighbour> neighboursOf(std::size_t slot, double gauge,
                                            std::vector<Neighbour>& room) const;
    std::size_t countNeighbours(std::size_t slot, double gauge) const;

    /// The number of unordered pairs within a distance: exact for up to 2,000 events, and otherwise estimated
    /// from that many.
    double roughPairsWithin(double distance) const;

private:
    using Coordinates = std::array<double, 3>;

    struct Item {
        Coordinates at;
        std::uint32_t event;
    };

    /// The halves of node k are the nodes 2k + 1 and 2k + 2.
    struct Node {
        std::size_t begin = 0;
        std::size_t end = 0;
        std::array<Interval, 3> bounds = {};
    };

    void build(std::size_t node);
    double gaugeOf(const Coordinates& offset) const;

    /// Calls visit(node, whether it lies wholly within the gauge) for nodes that hold all within it.
    template <class Visit>
    void search(const Coordinates& from, double gauge, const Visit& visit) const;

    double sphereRadius_;
    double rounding_;
    bool manhattan_;
    std::vector<Item> items_;
    std::vector<Node> nodes_;
};

/// In the geometry of the pattern.
double distanceBetween(const Pattern& pattern, const Event& first, const Event& second, Metric metric);

} // namespace stipple
