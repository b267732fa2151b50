#pragma once

#include "core/geometry/radial_nodes.h"
#include "core/geometry/window.h"

namespace stipple {

/// f(x, u), the share of the circle of radius u about x that lies in the window, for one centre x after
/// another. Serves one thread.
///
/// The arcs inside begin where the boundary leaves the disc and end where it enters. Taking these points as
/// complex numbers, one product and one arctangent give the arcs' total, however many there are.
class CircleShares {
public:
    CircleShares(Window window, double reach) : window_(std::move(window)), reach_(reach) {}

    /// For a centre outside the window, only operator() may be used, and only within range().
    void centreOn(Point centre);

    /// The radii from where circles first meet the boundary up to the reach. Empty if no circle meets it.
    Interval range() const { return {clearance_, reach_}; }

    /// Exact, for a radius up to the reach.
    double operator()(double radius);

    /// The nodes crowd towards the start of range(), where the share falls like a square root. A ragged
    /// boundary gets more of them. The range must not be empty.
    std::span<const double> nodes();
    /// The shares at all the nodes.
    std::span<const double> atNodes();

private:
    /// An edge as seen from the centre. Its ends and its nearest point are given by their squared distances.
    struct Edge {
        Point from;
        Point along;
        double start;
        double end;
        double nearest;
    };

    struct Arcs {
        Point turn{1, 0};
        /// Whether an edge lies between this node and the one before.
        bool pastEdges = false;

        void addCrossings(const Edge& edge, double radius);
    };

    /// Calls visit(edge, k) for each interval k of the nodes that an edge reaches into.
    template <class Visit>
    void forEachInterval(const Visit& visit) const;
    void sortIntoIntervals();
    double shareOf(const Arcs& arcs, double radius) const;

    Window window_;
    double reach_;
    Point centre_;
    double clearance_ = 0;
    std::vector<Segment> found_;
    std::vector<Edge> edges_;
    std::size_t intervals_ = 0;
    std::vector<double> radii_;
    std::vector<Arcs> arcs_;
    std::vector<double> shares_;
    /// The edges of each interval, listed when first needed.
    std::vector<std::vector<const Edge*>> byInterval_;
    bool sorted_ = false;
    std::size_t asked_ = 0;
};

} // namespace stipple
