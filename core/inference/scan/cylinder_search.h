#pragma once

#include "core/inference/scan/scan_likelihood.h"
#include "core/inference/scan/zones.h"

namespace stipple {

/// A case or a control.
struct Observation {
    std::uint32_t location;
    std::uint32_t step;
};

/// Observations counted by location and time step.
class Tally {
public:
    struct Entry {
        std::uint32_t step;
        std::int32_t count;
    };

    /// Observations before `firstStep` are left out.
    Tally(std::span<const Observation> observations, std::size_t locations, std::size_t steps,
          std::size_t firstStep);

    std::span<const Entry> at(std::size_t location) const {
        return {entries_.data() + starts_[location], entries_.data() + starts_[location + 1]};
    }

private:
    std::vector<std::uint32_t> starts_;
    std::vector<Entry> entries_;
};

/// All of a scan that its replicates share.
struct ScanDesign {
    ScanLikelihood likelihood;
    /// Each location's share of the cases, of the population, or of the cases and controls together.
    std::vector<double> locationShares;
    /// The share of the cases that is expected before each step, and last 1. The Bernoulli model does not use
    /// the values.
    std::vector<double> sharesBefore;
    std::size_t longestRun = 1;
    /// Only runs that end with the last step count.
    bool prospective = false;

    std::size_t steps() const { return sharesBefore.size() - 1; }
    /// The first step that a run can hold.
    std::size_t firstStep() const { return prospective ? steps() - longestRun : 0; }
    Tally tally(std::span<const Observation> observations) const {
        return {observations, locationShares.size(), steps(), firstStep()};
    }
};

/// A zone and a run of time steps.
struct Cylinder {
    std::size_t centre = 0;
    /// How many of the centre's members the zone has.
    std::size_t size = 0;
    std::size_t firstStep = 0;
    std::size_t lastStep = 0;
    double observed = 0;
    double expected = 0;
    /// 0 if this stands for no cylinder.
    double statistic = 0;
};

/// A stand-in for the greatest statistic of any cylinder: it reaches exactly the same ones of the ascending
/// `compared` values, but takes far less searching. It uses one thread, so that replicates can run in
/// parallel.
double greatestStatistic(const ScanDesign& design, const Zones& zones, const Tally& cases,
                         const Tally& controls, std::span<const double> compared, const Task& task);

/// The best cylinder, and then each time the best that shares no location with an earlier one. Ties go to the
/// smaller radius, which `radiusOf` gives, and then to the shorter run.
std::vector<Cylinder> likeliestCylinders(const ScanDesign& design, const Zones& zones, const Tally& cases,
                                         const Tally& controls, std::size_t most,
                                         const std::function<double(const Cylinder&)>& radiusOf,
                                         const Task& task);

} // namespace stipple
