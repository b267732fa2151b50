#pragma once

#include "core/base/grid.h"
#include "core/simulators/clusters.h"

namespace stipple {

/// A model's known second-order characteristics.
struct Theory {
    /// At a distance and time lag above zero.
    std::function<double(double, double)> pairCorrelation;
    /// Empty where it is only known as the integral of the pair correlation.
    std::function<double(double, double)> k = {};
    /// The intensity varies, so that only reweighted estimates can follow it.
    bool needsReweighting = false;
    /// J at each of the ascending lags; empty where it is not known. Without times it takes one time lag, and
    /// ignores it.
    std::function<Grid(const std::vector<double>&, const std::vector<double>&)> j = {};
    bool jHasTimes = false;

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

/// Gives it the J function of such clusters, if each has a Poisson number of offspring with this mean: the
/// mean, over one offspring, of the chance that no sibling lies in the cylinder about it.
void addClusterJ(Theory& theory, const PlaneOffset& space, const std::optional<TimeOffset>& time,
                 double offspring);

} // namespace stipple
