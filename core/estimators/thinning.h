#pragma once

// Sums over pairs, estimated from random samples of the events.

#include "core/estimators/corrected_pairs.h"

namespace stipple {

/// Roughly what a sum costs, where one plain pair is the unit: about 1.5 ns on two cores. It depends on the
/// data alone, so that what is decided by it is the same on every machine.
class SumCost {
public:
    SumCost(const Pattern& pattern, const PairSum& sum, const Task& task = {});

    /// The cost for a sample of this many events.
    double of(double events) const { return events * (perEvent_ + events * perPair_ * nearShare_ / 2); }
    double eventsFor(double work) const;
    /// How many events it takes to find so many pairs within the lags.
    double eventsWith(double pairs) const { return std::sqrt(2 * pairs / nearShare_); }

private:
    double nearShare_;
    double perPair_;
    double perEvent_;
};

/// A sum over a simple random sample of the events, or over all of them if they are no more.
class ThinnedPairs {
public:
    ThinnedPairs(const Pattern& pattern, const WindowTables& tables, PairSum sum, double events,
                 const Task& task, std::uint64_t seed = 1);

    const CorrectedPairs& pairs() const { return *pairs_; }
    /// The factor that turns the sample's corrected sum into an estimate of the whole pattern's.
    double scale() const { return scale_; }

private:
    std::vector<std::size_t> ranks_;
    std::optional<Pattern> sample_;
    std::optional<CorrectedPairs> pairs_;
    double scale_ = 1;
};

} // namespace stipple
