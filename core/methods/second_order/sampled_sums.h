#pragma once

#include "core/estimators/thinning.h"
#include "core/simulators/random_stream.h"

namespace stipple {

class PatternCache;

/// Takes a sum from its pairs.
using Summation = std::function<Grid(const CorrectedPairs&)>;

/// Ever better estimates of the sums that a statistic takes, which it must ask for in the same order each
/// time. Each is the mean of independent replicates, and a replicate pools one sample of events from each
/// stage. A stage does half as much work again as the last, until a sum is so near in cost that it is taken
/// exactly.
class SampledSums {
public:
    static constexpr std::size_t replicates = 16;

    SampledSums(double firstWork, std::uint64_t seed) : work_(firstWork / growth), seed_(seed) {}

    /// Takes the sums that are asked for next one stage further, with at most this share of the work so far.
    void advance(double share = HUGE_VAL);
    /// Makes the next sums stay at their stage, and leave out one replicate.
    void leaveOut(std::size_t replicate);

    /// `exact` gives the sum itself.
    Grid next(const PatternCache& cache, const PairSum& sum, const Summation& summation,
              const std::function<Grid()>& exact, const Task& task);

    /// A mean over origins, each of which sees all events.
    struct OriginMean {
        std::size_t origins;
        /// In the units of SumCost.
        double costOfOne;
        /// Over the origins with these ascending numbers.
        std::function<Grid(std::span<const std::size_t>, const Task&)> over;
        std::function<Grid()> exact;
    };
    /// A mean over origins can take the place of a sum over pairs.
    Grid next(const OriginMean& mean, const Task& task);

    /// Keeps what a statistic works out before its sums from one stage to the next.
    const Memo& memo() const { return *memo_; }

    /// Whether all the sums that have been asked for are exact.
    bool exact() const;

private:
    static constexpr double growth = 1.5;

    struct Sum {
        std::optional<SumCost> cost = {};
        double exactCost = 0;
        std::optional<Grid> exact = {};
        std::vector<Grid> replicates = {};
        double weight = 0;
    };

    /// Pools one more sample of this weight into each replicate.
    void addSamples(Sum& own, double weight, const std::function<Grid(RandomStream)>& sample,
                    const Task& task);
    Grid estimateOf(const Sum& own) const;

    std::vector<Sum> sums_;
    std::unique_ptr<Memo> memo_ = std::make_unique<Memo>();
    std::size_t cursor_ = 0;
    std::optional<std::size_t> leftOut_;
    double work_;
    double done_ = 0;
    std::uint64_t seed_;
    std::uint64_t drawn_ = 0;
};

} // namespace stipple
