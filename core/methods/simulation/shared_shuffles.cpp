#include "core/methods/simulation/shared_shuffles.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/corrected_pairs.h"
#include "core/inference/permutation.h"
#include "core/pairs/shuffled_sums.h"

namespace stipple {
namespace {

/// A list holds all the pairs that are near in space, whereas a search finds only those that are near in time
/// too.
bool isWorthListing(const Pattern& pattern, const PairSum& sum, const CorrectedPairs& pairs) {
    if (!sum.space || sum.mark || sum.forward || sum.hasBorder() || pattern.isOnSphere() ||
        !ShuffledSums::suits(pattern, pairs.space(), pairs.time())) {
        return false;
    }
    const double reach = (pairs.time().lags.back() + pairs.time().kernel.reach()) / pattern.period().length();
    return reach > (pairs.weights().factors.empty() ? 0.04 : 0.01);
}

bool isUneven(const PairSum& sum) {
    return sum.first.varies() || sum.second.varies();
}

} // namespace

struct SharedShuffles::Sum {
    Sum(const PatternCache& cache, const PairSum& sum, const Task& task)
        : inSpace(cache.pattern(), cache.tables(), sum.inSpaceAlone(), task.quiet()) {
        const CorrectedPairs pairs(cache.pattern(), cache.tables(), sum, task.quiet());
        if (!isUneven(sum) && !sum.mark && !(sum.space && sum.time)) {
            unchanged = pairs.sums();
        } else if (isWorthListing(cache.pattern(), sum, pairs)) {
            listed.emplace(cache.pattern(), pairs.space(), pairs.time(), inSpace.weights(), pairs.lagWeight(),
                           task);
        }
    }

    CorrectedPairs inSpace;
    /// Set for a sum over one axis alone, which no shuffle changes.
    std::optional<Grid> unchanged;
    std::optional<ShuffledSums> listed;
};

SharedShuffles::SharedShuffles(const PatternCache& cache, Settings settings, Statistic statistic,
                               const Task& task)
    : cache_(cache), settings_(std::move(settings)), statistic_(std::move(statistic)) {
    for (const PairSum& sum : sumsAskedFor(cache, task)) {
        sums_.push_back(std::make_shared<const Sum>(cache, sum, task));
        varies_ = varies_ || (sums_.back()->listed && isUneven(sum));
    }
}

std::vector<PairSum> SharedShuffles::sumsAskedFor(const PatternCache& cache, const Task& task) const {
    std::vector<PairSum> asked;
    Request request{cache, settings_, Precision::Replicate, task.quiet()};
    request.sumOf = [&](const PairSum& sum) {
        asked.push_back(sum);
        return Grid(sum.space ? sum.space->lags.size() : 1, sum.time ? sum.time->lags.size() : 1);
    };
    try {
        statistic_(request);
    } catch (const DataError&) {
        asked.clear();
    }
    return asked;
}

bool SharedShuffles::helps() const {
    return std::ranges::any_of(sums_, [](const auto& sum) { return sum->listed || sum->unchanged; });
}

std::size_t SharedShuffles::batchSize() const {
    return std::clamp<std::size_t>((varies_ ? 1'500'000 : 50'000'000) / cache_.pattern().events().size(),
                                   2 * shuffleLanes, 512);
}

SharedShuffles::Drawn SharedShuffles::timesShuffled(std::span<const Event> events, RandomStream random) {
    return {withTimesShuffled(events, random), randomOrder(events.size(), random)};
}

std::vector<std::vector<double>> SharedShuffles::operator()(std::size_t count,
                                                            const std::function<Drawn(std::size_t)>& draw,
                                                            const Task& task) const {
    std::vector<std::optional<PatternCache>> caches(count);
    std::vector<std::vector<Shuffle>> shuffles(sums_.size(), std::vector<Shuffle>(count));
    forEachInTurn(
        count,
        [&](std::size_t k) {
            Drawn drawn = draw(k);

            const std::vector<PairSum> asked =
                varies_ ? sumsAskedFor(caches[k].emplace(cache_, std::move(drawn.events)), task)
                        : std::vector<PairSum>(sums_.size());
            for (std::size_t sum = 0; sum < std::min(asked.size(), sums_.size()); ++sum) {
                if (sums_[sum]->listed) {
                    shuffles[sum][k] = {drawn.places, asked[sum].first, asked[sum].second};
                }
            }
        },
        "Shuffling", task.part(0, 0.05));
    std::vector<std::vector<Grid>> listed;
    for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
        const Task part =
            task.part(0.05, 0.95)
                .part(double(sum) / double(sums_.size()), double(sum + 1) / double(sums_.size()));
        listed.push_back(sums_[sum]->listed ? (*sums_[sum]->listed)(shuffles[sum], part)
                                            : std::vector<Grid>());
    }
    std::vector<std::vector<double>> values(count);
    forEachInTurn(
        count,
        [&](std::size_t k) {
            if (!caches[k]) { // drawing it again is cheap, and lets many more shuffles share each listing of
                              // the pairs
                caches[k].emplace(cache_, draw(k).events);
            }
            Request request{*caches[k], settings_, Precision::Replicate, task.quiet()};
            request.sumOf = [&, next = std::size_t(0)](const PairSum& sum) mutable {
                const std::size_t own = next++;
                const CorrectedPairs pairs(caches[k]->pattern(), cache_.tables(), sum, request.task);
                return sums_.at(own)->unchanged ? *sums_[own]->unchanged
                       : sums_[own]->listed     ? pairs.corrected(std::move(listed[own][k]))
                                                : pairs.sums();
            };
            try {
                values[k] = statistic_(request);
            } catch (const DataError&) {
                values[k].clear();
            }
            caches[k].reset();
        },
        "Shuffling", task.part(0.95, 1));
    return values;
}

} // namespace stipple
