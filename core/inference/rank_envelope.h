#pragma once

// Envelopes and the extreme rank length test of Myllymäki et al. (2017).

#include "core/base/task.h"

#include <span>
#include <vector>

namespace stipple {

/// A statistic's value in each cell, or NaN. Single precision halves the memory that simulations take.
using Curve = std::vector<float>;

/// Ranks are kept doubled in 16 bits.
inline constexpr std::size_t mostRankedSimulations = 65'000;

struct Bounds {
    Curve lower;
    Curve upper;
};

struct RankEnvelopes {
    /// The share of all curves that are at least as extreme as the data, the data included.
    double pValue = 1;
    /// The range of the curves whose own p-value is above α.
    Bounds global;
    /// The k-th smallest and largest of the simulations.
    Bounds pointwise;
    Curve median;
};

/// The k of a pointwise envelope: the largest with 2k/(s + 1) ≤ α, but at least 1.
std::size_t pointwiseRank(std::size_t simulations, double alpha);

/// The data come first, and at least one simulation follows. A curve has no rank where it has no value, and a
/// cell in which most have none takes no part.
RankEnvelopes rankEnvelopes(std::span<const Curve* const> curves, double alpha, const Task& task = {});

} // namespace stipple
