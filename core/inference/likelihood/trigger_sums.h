#pragma once

#include "core/simulators/triggering.h"

namespace stipple {

/// The rate that earlier events give each event, with what its derivatives need. Every earlier event counts,
/// but for exponential delays only those within 17 mean delays, which leaves out under 1e-7 of the offspring.
/// Terms are in single precision.
class TriggerSums {
public:
    /// With x and y for the delay and the squared distance over their scales, u(x) is x / (1 + x) for a power
    /// law and x otherwise.
    enum Sum {
        Plain,
        ByMagnitude,
        ByDelay,
        ByLogDelay,
        ByDistance,
        ByLogDistance,
        ByDistanceAndMagnitude,
        SumCount
    };
    /// The rate, and the same with each term times m, u(x), ln(1 + x), u(y), ln(1 + y), and u(y) m.
    using Sums = std::array<double, SumCount>;

    /// The events are in order of time, and must outlive it.
    TriggerSums(std::span<const Event> events, std::span<const double> magnitudes);

    /// Zeros for the events that are not wanted.
    std::vector<Sums> at(const TriggerKernel& kernel, const std::vector<bool>& wanted,
                         const Task& task) const;
    /// For each wanted event, the earlier event that adds most to its rate. An event that is not wanted, or
    /// has no earlier one, gets itself.
    std::vector<std::uint32_t> likeliestParents(const TriggerKernel& kernel, const std::vector<bool>& wanted,
                                                const Task& task) const;

    /// Coordinates as the sum of two floats, so that the difference of two close ones keeps its digits. Each
    /// column has room for a whole vector past its end.
    struct Columns {
        std::array<std::vector<float>, 3> coarse;
        std::array<std::vector<float>, 3> fine;
        std::vector<float> magnitudes;
    };

private:
    std::vector<Sums> sum(const TriggerKernel& kernel, const std::vector<bool>& wanted,
                          std::vector<std::uint32_t>* parents, const Task& task) const;

    std::span<const Event> events_;
    Columns columns_;
};

} // namespace stipple
