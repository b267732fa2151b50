#pragma once

#include "core/simulators/poisson.h"

namespace stipple {

/// How an offspring is displaced in time from its parent.
struct TimeOffset {
    /// The scale is the half-range, the standard deviation or the mean.
    PlaneOffset::Law law = PlaneOffset::Law::Exponential;
    double scale = 1;
    /// Offspring never come before their parent.
    bool forward = true;
    /// Where the exponential is cut.
    double cut = HUGE_VAL;

    double draw(RandomStream& random) const;
    /// Fewer than one offset in 100,000 is longer than this.
    double reach() const {
        return std::min(PlaneOffset{law, scale}.reach(),
                        law == PlaneOffset::Law::Exponential ? cut : HUGE_VAL);
    }
};

/// Poisson parents, each with a Poisson number of offspring.
struct ClusterProcess {
    /// Per area and time; or for timeless parents per area.
    Rate parents;
    /// Their number in the enlarged window and period, if that is fixed.
    std::optional<std::size_t> parentCount;
    /// Whether each parent lasts for the whole period.
    bool timeless = false;
    /// The mean for each parent, before any thinning.
    double offspring = 0;
    /// Keeps each offspring with the chance of this rate over its bound.
    Rate thinning = {1, 1};
    std::optional<std::size_t> count = {};
    /// How far beyond the window, and before and after the period, parents are placed.
    double margin = 0;
    double before = 0;
    double after = 0;
    /// Draws an offspring of a parent. `shared` gives the same random numbers for all of that parent's
    /// offspring.
    std::function<Event(const Event& parent, RandomStream shared, RandomStream& own)> draw = {};
};

/// Keeps only the parents that have offspring in the window and period.
Realisation simulateClusters(const Stage& stage, const ClusterProcess& process);

/// Uniform in an ellipsoid with these semi-axes, which `shared` turns at random in x, y and time.
Event ellipsoidOffspring(const Event& parent, const std::array<double, 3>& axes, RandomStream shared,
                         RandomStream& own);

} // namespace stipple
