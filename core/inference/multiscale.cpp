#include "core/inference/multiscale.h"

#include "core/base/parallel.h"
#include "core/base/sample.h"
#include "core/inference/permutation.h"
#include "core/inference/rungs.h"
#include "core/inference/tails.h"

#include <numeric>

namespace stipple {
namespace {

double pairsAmong(std::size_t events) {
    return double(events) * double(events - 1) / 2;
}

struct DistanceCandidates {
    /// The distances to count at. They start at 0, and include all rungs.
    std::vector<double> distances;
    bool endEarly = false;
    double pairsAtOnePlace = 0;
};

DistanceCandidates distanceCandidates(const Pattern& pattern, double mostPairs, const Task& task) {
    const PlaceTree tree(pattern, pattern.events(), Metric::Euclidean, task);
    DistanceCandidates found{{0}, false, tree.roughPairsWithin(0)};
    // The counts are rough, so the ladder may go on a little too long.
    RungChooser rungs(1.25 * pairsAmong(tree.size()));
    rungs.consider(found.pairsAtOnePlace);
    for (const double distance : roundNumbers({1e-7 * pattern.diameter(), pattern.diameter()})) {
        task.check();
        const double pairs = tree.roughPairsWithin(distance);
        if (!rungs.consider(pairs)) {
            break;
        }
        if (pairs > mostPairs) {
            found.endEarly = true;
            break;
        }
        found.distances.push_back(distance);
    }
    return found;
}

/// The delays start at 0 whether or not that is a rung, for the test that leaves out pairs at the same time.
std::pair<std::vector<double>, bool> delaysWithZero(const Pattern& pattern, double blockLength,
                                                    const Task& task) {
    const std::vector<double> candidates = roundDelays(pattern);
    RungChooser rungs(pairsAmong(pattern.events().size()));
    for (const double delay : candidates) {
        task.check();
        const std::vector<std::uint32_t> counts =
            neighboursInTime(pattern.events(), delay + pattern.timeRounding());
        if (!rungs.consider(std::accumulate(counts.begin(), counts.end(), 0.0) / 2)) {
            break;
        }
    }
    std::vector<double> delays{0};
    for (const std::size_t k : rungs.chosen()) {
        if (k > 0 && (blockLength == 0 ||
                      candidates[k] < blockLength)) { // all pairs of a block are within a longer one
            delays.push_back(candidates[k]);
        }
    }
    return {delays, std::ranges::count(rungs.chosen(), 0) > 0};
}

std::size_t mostEventsAtOnePlace(const Pattern& pattern) {
    std::vector<Point> places = placesOf(pattern.events());
    std::ranges::sort(places, {}, [](Point place) { return std::pair(place.x, place.y); });
    std::size_t most = 0;
    for (std::size_t k = 0, first = 0; k < places.size(); ++k) {
        first = places[k] == places[first] ? first : k;
        most = std::max(most, k - first + 1);
    }
    return most;
}

/// Picks the rungs' cells out of those that were counted.
class RungCells {
public:
    RungCells(const ExpectedCounts& counts, std::vector<std::size_t> rows, std::size_t firstColumn)
        : counts_(counts), rows_(std::move(rows)), firstColumn_(firstColumn) {}

    /// The largest score in the rows that were counted. It is never below 0, which stands for no excess
    /// anywhere.
    double largestScore(const Grid& observed) const {
        double largest = 0;
        for (std::size_t i = 0; i < rows_.size() && rows_[i] < observed.rows(); ++i) {
            for (std::size_t j = firstColumn_; j < observed.columns(); ++j) {
                if (observed(rows_[i], j) > counts_.expected(rows_[i], j)) {
                    largest = std::max(largest, scoreOf(observed, rows_[i], j));
                }
            }
        }
        return largest;
    }

    ScaleTest test(const PairBins& bins, const ClosePairs& pairs, std::vector<double> maxima) const {
        ScaleTest test;
        for (const std::size_t row : rows_) {
            test.distances.push_back(bins.distances[row]);
            test.pairsWithin.push_back(pairs.pairsWithin()[row]);
        }
        test.delays.assign(bins.delays.begin() + std::ptrdiff_t(firstColumn_), bins.delays.end());
        if (test.empty()) {
            return {};
        }
        const auto ofRungs = [&](const auto& value) {
            return tabulated(rows_.size(), test.delays.size(),
                             [&](std::size_t i, std::size_t j) { return value(rows_[i], firstColumn_ + j); });
        };
        test.observed = ofRungs(counts_.observed);
        test.expected = ofRungs(counts_.expected);
        test.scores = ofRungs([&](std::size_t i, std::size_t j) { return scoreOf(counts_.observed, i, j); });
        test.peak =
            std::size_t(std::ranges::max_element(test.scores.values()) - test.scores.values().begin());
        test.maxima = std::move(maxima);
        test.shuffledRows =
            std::size_t(std::ranges::lower_bound(rows_, pairs.shuffledRows()) - rows_.begin());
        test.unshuffledChance =
            double((rows_.size() - test.shuffledRows) * test.delays.size()) * normalTail(test.statistic());
        return test;
    }

private:
    double scoreOf(const Grid& observed, std::size_t i, std::size_t j) const {
        return countScore(observed(i, j), counts_.expected(i, j), counts_.variance(i, j));
    }

    const ExpectedCounts& counts_;
    std::vector<std::size_t> rows_;
    std::size_t firstColumn_;
};

} // namespace

double ScaleTest::pValue() const {
    return empty() ? 1 : std::min(upperPValue(statistic(), maxima) + unshuffledChance, 1.0);
}

MultiscaleTests multiscaleTests(const Pattern& pattern, double blockLength, std::size_t shuffles,
                                RandomStream random, const Task& task, const MultiscaleBudget& budget) {
    const auto ofSample = [&](std::size_t count) {
        return multiscaleTests(pattern.withEvents(randomSample(pattern.events(), count)), blockLength,
                               shuffles, random, task, budget);
    };
    const std::size_t events = pattern.events().size();
    if (events > budget.events) {
        return ofSample(budget.events);
    }
    const DistanceCandidates candidates = distanceCandidates(pattern, budget.countedPairs, task);
    // Events at a few addresses could use up the budget at distance 0.
    if (const double share = budget.countedPairs / 8 / candidates.pairsAtOnePlace; share < 1) {
        return ofSample(std::size_t(0.8 * std::sqrt(share) * double(events)));
    }
    const auto [delays, zeroIsRung] = delaysWithZero(pattern, blockLength, task);
    const PairBins bins{.distances = candidates.distances, .delays = delays, .blockLength = blockLength};
    const ClosePairs pairs(pattern, bins, budget.shuffledPairs, task.part(0, 0.3));

    RungChooser rungs(pairs.allPairs());
    for (const double within : pairs.pairsWithin()) {
        if (!rungs.consider(within)) {
            break;
        }
    }
    const RungCells all(pairs.counts(), rungs.chosen(), zeroIsRung ? 0 : 1);
    const RungCells later(pairs.laterCounts(), rungs.chosen(), 1);
    std::vector<double> maxima(shuffles);
    std::vector<double> laterMaxima(shuffles);
    const auto shuffle = [&](std::size_t number) {
        const Grid observed = pairs.shuffled(random.branch(number));
        maxima[number] = all.largestScore(observed);
        laterMaxima[number] = later.largestScore(withoutFirstColumn(observed));
    };
    forEachInTurn(shuffles, shuffle, "Shuffling the times", task.part(0.3, 1));
    return {all.test(bins, pairs, std::move(maxima)), later.test(bins, pairs, std::move(laterMaxima)), events,
            candidates.endEarly, mostEventsAtOnePlace(pattern)};
}

} // namespace stipple
