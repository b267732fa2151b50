#pragma once

#include "core/simulators/interaction.h"
#include "core/simulators/poisson.h"

namespace stipple {

/// Each case follows the last one, after a wait and at an offset.
struct Infection {
    /// Without it, cases follow until the period ends.
    std::optional<std::size_t> count;
    double start = 0;
    PlaneOffset offset = {};
    /// Offsets are proposed in proportion to this rate.
    Rate preference = {1, 1};
    /// The longest wait, or for an exponential one the mean.
    double wait = 1;
    bool exponentialWait = false;

    /// A case's rate is `peak` from `latency` after it for `duration`, or a bell on that stretch.
    double latency = 0;
    double peak = 1;
    double duration = 1;
    bool bell = false;
    /// A case acts on proposals up to this distance.
    double distance = 1;
    /// The rate is the chance of refusing a proposal, not of accepting it.
    bool inhibitory = false;
    Combination combination = Combination::Min;
    std::size_t recent = 1;
};

/// A refused proposal is drawn again. Throws SettingError if the epidemic dies out or outlasts the period.
Realisation simulateInfection(const Stage& stage, const Infection& model);

} // namespace stipple
