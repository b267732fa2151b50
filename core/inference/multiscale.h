#pragma once

// Knox's test at every scale at once, with one p-value for them all.

#include "core/inference/close_pairs.h"

namespace stipple {

/// One such test. Its grids have a row for each distance and a column for each delay.
struct ScaleTest {
    /// The distances and delays that are tested, called rungs. There are none if the events have fewer than
    /// ten pairs.
    std::vector<double> distances;
    std::vector<double> delays;
    /// For each distance, the pairs within it whatever their delay.
    std::vector<double> pairsWithin;
    /// The number of pairs within both the distance and the delay.
    Grid observed;
    Grid expected;
    Grid scores;
    /// The cell with the largest score, counted row by row.
    std::size_t peak = 0;
    /// The largest score of each shuffle, over the first `shuffledRows` rows.
    std::vector<double> maxima;
    std::size_t shuffledRows = 0;
    /// A bound on the chance that any other row reaches the peak's score, from normal tails.
    double unshuffledChance = 0;

    bool empty() const { return distances.empty() || delays.empty(); }
    double peakDistance() const { return distances[peak / delays.size()]; }
    double peakDelay() const { return delays[peak % delays.size()]; }
    double statistic() const { return scores.values()[peak]; }
    /// The p-value is 1 if the test is empty.
    double pValue() const;
};

struct MultiscaleTests {
    ScaleTest ofAllPairs;
    /// The test without the pairs that share their time, from the same shuffles.
    ScaleTest ofLaterPairs;
    /// How many events were used. They are a random sample if there were too many to count their pairs.
    std::size_t events = 0;
    /// The distances end early, since there were too many pairs within the next.
    bool endsEarly = false;
    /// The most events that share one place.
    std::size_t mostAtOnePlace = 0;
};

/// How much work the test may take.
struct MultiscaleBudget {
    double shuffledPairs = 1e6;
    double countedPairs = 3e8;
    std::size_t events = 1'000'000;
};

/// The pattern must have times. For `blockLength`, see PairBins.
MultiscaleTests multiscaleTests(const Pattern& pattern, double blockLength, std::size_t shuffles,
                                RandomStream random, const Task& task, const MultiscaleBudget& budget = {});

} // namespace stipple
