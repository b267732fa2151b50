#pragma once

#include "core/analysis/parts.h"
#include "core/methods/scan/scan_data.h"
#include "core/simulators/random_stream.h"

namespace stipple {

struct ScanLimits {
    Zones::Limits zones = {};
    /// The longest run of time, in steps; 0 for half of all steps.
    std::size_t longestRun = 0;
    bool prospective = false;
    /// Large circles are thinned out until the zones have about so many members in all.
    double memberBudget = HUGE_VAL;
    /// How many searches are planned, to judge whether they can finish.
    std::size_t searches = 1;
};

/// The search of some data up to one of its time steps.
class Scan {
public:
    /// Only the first `usedSteps` count. The other arguments must outlive it. Throws SettingError if the
    /// search is too large, or has no zones.
    Scan(const Pattern& pattern, const ScanData& data, const TimeSteps& steps, std::size_t usedSteps,
         const ScanLimits& limits, const Task& task);

    /// Circles with more locations than this are tried about only some of the centres. Infinite for a full
    /// search.
    double thinnedFrom() const { return zoneLimits_.centresPerCircle; }
    std::size_t longestRun() const { return design_.longestRun; }

    /// The best clusters that share no location, without their names and p-values.
    std::vector<Clusters::Cluster> clusters(std::size_t most, const Task& task) const;
    /// The greatest statistic of data drawn under the null, computed only as precisely as it takes to compare
    /// it with these ascending values.
    double replicate(RandomStream random, std::span<const double> compared, const Task& task) const;

private:
    ScanDesign designFor(std::size_t usedSteps, const ScanLimits& limits) const;
    Zones::Limits affordable(const ScanLimits& limits, const Task& task) const;
    double radiusOf(const Cylinder& cylinder) const;
    Clusters::Cluster clusterOf(const Cylinder& cylinder) const;
    std::vector<Observation> withStepsShuffled(RandomStream random) const;
    std::vector<Observation> drawnFromPopulation(RandomStream random) const;

    const Pattern& pattern_;
    const ScanData& data_;
    const TimeSteps& steps_;
    std::span<const Observation> cases_;
    std::span<const Observation> controls_;
    ScanDesign design_;
    Zones::Limits zoneLimits_;
    Zones zones_;
};

} // namespace stipple
