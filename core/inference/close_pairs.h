#pragma once

#include "core/base/grid.h"
#include "core/pairs/place_tree.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// Which pairs to count together.
struct PairBins {
    /// The upper ends of the bins, ascending. The first bin includes 0.
    std::vector<double> distances;
    std::vector<double> delays;
    /// A cell holds all pairs up to its ends, and not just those of its own bin.
    bool cumulative = true;
    Metric metric = Metric::Euclidean;
    /// Above 0, the period is cut into blocks of this length. Only pairs within a block count, and times are
    /// shuffled within each.
    double blockLength = 0;
};

/// Unordered pairs in each cell, with their exact mean and variance over all shuffles of the times.
struct ExpectedCounts {
    Grid observed;
    Grid expected;
    Grid variance;
};

/// The numbers of pairs by distance and delay, of the data and under shuffled times. No window is involved.
class ClosePairs {
public:
    /// Shuffles visit no more than `mostShuffled` pairs, and so may leave out the longer distances.
    ClosePairs(const Pattern& pattern, PairBins bins, double mostShuffled, const Task& task);

    const ExpectedCounts& counts() const { return counts_; }
    /// The counts without the pairs in the first bin of delay. The cells must be cumulative.
    const ExpectedCounts& laterCounts() const { return laterCounts_; }

    /// The number of pairs within blocks, whatever their distances and delays.
    double allPairs() const { return allPairs_; }
    /// For each bin of distance, the number of pairs within its upper end.
    const std::vector<double>& pairsWithin() const { return pairsWithin_; }

    /// How many of the first rows a shuffle gives.
    std::size_t shuffledRows() const { return listed_.size(); }
    /// What `counts().observed` is in those rows after a shuffle. Any thread may call it.
    Grid shuffled(RandomStream random) const;

private:
    struct Block {
        std::size_t begin;
        PlaceTree tree;
    };

    /// Sums over the events: of their pairs in each bin; and of their neighbours in each row, and the squares
    /// of those.
    Grid sumsIn(const Block& block, const Task& task) const;
    void addBlock(const Block& block, std::span<const Event> events, const Task& task);
    void listPairs(std::size_t rows, const Task& task);

    Grid cellsOf(Grid bins) const;

    PairBins bins_;
    /// The upper ends of the bins of delay, with the allowance for rounding.
    std::vector<double> delays_;
    std::vector<double> gauges_;
    std::vector<Block> blocks_;
    /// Block after block, in the order of the slots of each one's tree.
    std::vector<double> times_;
    ExpectedCounts counts_;
    ExpectedCounts laterCounts_;
    double allPairs_ = 0;
    std::vector<double> pairsWithin_;
    /// For each row, its pairs as indices into `times_`.
    std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> listed_;
};

/// For each of the events, which are in order of time, how many others are within the delay.
std::vector<std::uint32_t> neighboursInTime(std::span<const Event> events, double delay);

/// Which block of that length a time is in. A length of 0 makes one block of the whole period.
double blockOf(const Pattern& pattern, double time, double blockLength);

/// What cumulative cells hold once the pairs of the first column are taken out.
Grid withoutFirstColumn(Grid cells);

} // namespace stipple
