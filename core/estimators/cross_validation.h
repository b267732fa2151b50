#pragma once

#include "core/geometry/set_covariance.h"
#include "core/pairs/kernel_sums.h"

namespace stipple {

/// One axis of a search for bandwidths.
struct BandwidthSearch {
    Kernel kernel;
    /// The range of lags over which the error is measured. It must start above zero.
    Interval lags;
    /// Ascending.
    std::vector<double> candidates;

    /// Pairs are put in this many bins, up to the last lag and the widest kernel's reach.
    static constexpr std::size_t bins = 256;
    double reach() const { return lags.high + (kernel.isGaussian() ? 4 : 1) * candidates.back(); }
};

enum class Criterion { LeastSquares, CompositeLikelihood };

/// Guan's least-squares cross-validation score of the product density with Ohser's correction, for each
/// candidate in space and in time: ∫∫ 4πr·ρ̂² dr dt - 2 Σ e·ρ̂₋ᵢⱼ(d, τ). Pairs are weighted by the events'
/// factors, if there are any. ρ̂₋ᵢⱼ leaves out all pairs that include event i or j; where events have very
/// many partners, the effect of those pairs is estimated from a systematic sample of them.
Grid crossValidationScores(const Pattern& pattern, const SetCovariance& overlap, const BandwidthSearch& space,
                           const BandwidthSearch& time, std::span<const double> factors = {},
                           const Task& task = {});

/// The negative of Guan's composite log-likelihood for the same candidates, up to a constant: N·log ∫∫ S dr
/// dt - Σ log S₋ᵢⱼ(d, τ), over the N ordered pairs in the range of lags, where S is the kernel sum. If there
/// are very many pairs, it scores a systematic sample of them.
Grid compositeLikelihoodScores(const Pattern& pattern, const BandwidthSearch& space,
                               const BandwidthSearch& time, std::span<const double> factors = {},
                               const Task& task = {});

} // namespace stipple
