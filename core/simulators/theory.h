#pragma once

#include "core/base/grid.h"
#include "core/simulators/clusters.h"

namespace stipple {

/// What a model says of its own pairs.
struct Theory {
    /// At a distance and time lag above zero.
    std::function<double(double, double)> pairCorrelation;
    /// Empty where it is only known as the integral of the pair correlation.
    std::function<double(double, double)> k = {};
    /// The intensity varies, so that only reweighted estimates can follow it.
    bool needsReweighting = false;

    /// K at each of the ascending lags.
    Grid kOver(const std::vector<double>& r, const std::vector<double>& t) const;
};

/// The share of pairs of siblings that are no more than t apart, if each follows its parent by an exponential
/// delay with this rate, cut at `duration`.
double siblingLagShare(double t, double rate, double duration);

/// For clusters with independent offsets in space and time, and this many parents per area and time; or
/// without an offset in time, per area. Nothing where there is no closed form.
std::optional<Theory> clusterTheory(const PlaneOffset& space, const std::optional<TimeOffset>& time,
                                    double parentIntensity);

} // namespace stipple
