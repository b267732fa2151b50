#pragma once

#include "core/estimators/binned_bumps.h"
#include "core/geometry/sphere.h"
#include "core/pairs/partners.h"

namespace stipple {

class CircleShares;

/// For the Gaussian a bandwidth is the standard deviation, for the quartic the radius, and for the product of
/// two Epanechnikov kernels half the side of its square.
enum class BumpShape { Gaussian, Quartic, Epanechnikov };

/// Intensity in the plane, on a line or on the sphere as a sum of bumps, one on each event. Each is divided
/// by its own mass inside the window or period, so that the sum integrates to the number of events.
class KernelIntensity {
public:
    struct Options {
        BumpShape shape;
        double bandwidth;
        /// Sums on a lattice, unless the bumps are too narrow for one.
        bool binned = false;
    };

    KernelIntensity(std::vector<Point> places, const Window& window, Options options, const Task& task = {});
    /// On a sphere a round bump falls off with the chord, which turns the Gaussian into the von Mises-Fisher
    /// kernel. Only the given number of events, picked evenly, get bumps, and they stand for the others.
    KernelIntensity(std::vector<Point> places, double sphereRadius, Options options, std::size_t mostBumps);
    /// The period may be infinite at either end.
    KernelIntensity(std::span<const double> times, Interval period, Options options, const Task& task = {});

    std::vector<double> at(std::span<const Point> places, const Task& task = {}) const;
    std::vector<double> at(std::span<const double> times, const Task& task = {}) const;
    /// The intensity at each event, from the other events alone.
    std::vector<double> leavingOut(const Task& task = {}) const;
    /// What each event adds at itself.
    double ownShare(std::size_t event) const { return heights_[event]; }

private:
    double reach() const;

    double massWithin(double squaredRadius) const;
    /// The mass of a bump on the origin, over the part within reach of the edge. Its sign follows the edge's
    /// direction.
    double massOfTriangle(Point from, Point along) const;
    double massAt(Point place, const Window& window, CircleShares& circles,
                  std::vector<Segment>& edges) const;
    double massOfSquare(Point place, const Window& window) const;
    std::vector<double> sumsOnSphere(std::span<const Origin> sites, double farthest, const Task& task) const;
    std::optional<BinnedBumps> latticeOver(const Box& bounds) const;
    std::vector<double> sumsAt(std::span<const Origin> sites, double farthest, const Task& task) const;

    BumpShape shape_;
    double bandwidth_;
    /// For a line, along the x axis.
    std::vector<Point> sources_;
    std::vector<double> heights_;
    std::optional<BinnedBumps> binned_;
    double sphereRadius_ = 0;
    /// On the sphere, the events that have bumps, from south to north.
    std::vector<std::pair<Direction, std::uint32_t>> bumps_;
};

} // namespace stipple
