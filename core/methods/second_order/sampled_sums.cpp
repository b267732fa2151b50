#include "core/methods/second_order/sampled_sums.h"

#include "core/base/parallel.h"
#include "core/base/sample.h"
#include "core/data/pattern_cache.h"

#include <utility>

namespace stipple {
namespace {

/// With this ratio the stages add at most a sixth to the work of the exact sum.
constexpr double exactOverLastStage = 24;
/// With fewer, most cells would be empty in every replicate, and show no error.
constexpr double leastPairsPerCell = 4;
constexpr double leastEvents = 200;
constexpr double leastOrigins = 40;

double cellCount(const PairSum& sum) {
    return double((sum.space ? sum.space->lags.size() : 1) * (sum.time ? sum.time->lags.size() : 1));
}

PairSum roughened(PairSum sum) {
    for (std::optional<Smoothing>* axis : {&sum.space, &sum.time}) {
        if (*axis) {
            (*axis)->kernel = (*axis)->kernel.roughened();
        }
    }
    return sum;
}

/// The shortest distances have the fewest pairs and cost the least, so their rows come from a sample twice as
/// large.
Grid fromSample(const PatternCache& cache, PairSum sum, const Summation& summation, double events,
                RandomStream random, const Task& task) {
    const auto scaled = [&](double size) {
        const ThinnedPairs thinned(cache.pattern(), cache.tables(), sum, size, task, random());
        Grid sums = summation(thinned.pairs());
        std::ranges::for_each(sums.values(), [&](double& value) { value *= thinned.scale(); });
        return sums;
    };
    Grid sums = scaled(events);
    if (sum.space) {
        std::erase_if(sum.space->lags,
                      [limit = sum.space->lags.back() / 4](double lag) { return lag >= limit; });
        if (!sum.space->lags.empty()) {
            std::ranges::copy(Grid(scaled(2 * events)).values(), sums.values().begin());
        }
    }
    return sums;
}

} // namespace

void SampledSums::advance(double share) {
    cursor_ = 0;
    leftOut_.reset();
    work_ = done_ > 0 ? std::min(work_ * growth, share * done_) : work_ * growth;
    done_ += work_;
}

void SampledSums::leaveOut(std::size_t replicate) {
    cursor_ = 0;
    leftOut_ = replicate;
}

bool SampledSums::exact() const {
    return std::ranges::all_of(sums_, [](const Sum& sum) { return sum.exact.has_value(); });
}

void SampledSums::addSamples(Sum& own, double weight, const std::function<Grid(RandomStream)>& sample,
                             const Task& task) {
    own.replicates.resize(replicates);
    own.weight += weight;
    const std::uint64_t first = std::exchange(drawn_, drawn_ + replicates);
    const auto work = [&](std::size_t k) {
        Grid sums = sample(RandomStream(seed_).branch(first + k));
        const std::span<const double> before = own.replicates[k].values();
        for (std::size_t cell = 0; cell < sums.values().size(); ++cell) {
            double& value = sums.values()[cell];
            // A small sample may have had no origin deep enough for a border correction.
            if (!before.empty() && !std::isnan(before[cell])) {
                value = std::lerp(before[cell], value, weight / own.weight);
            }
        }
        own.replicates[k] = std::move(sums);
    };
    forEachInTurn(replicates, work, "Refining the preview", task);
}

Grid SampledSums::next(const PatternCache& cache, const PairSum& sum, const Summation& summation,
                       const std::function<Grid()>& exact, const Task& task) {
    if (cursor_ == sums_.size()) {
        sums_.push_back({SumCost(cache.pattern(), roughened(sum), task),
                         SumCost(cache.pattern(), sum, task).of(double(cache.pattern().events().size()))});
    }
    Sum& own = sums_[cursor_++];
    if (!own.exact && !leftOut_) {
        const double events = std::max(
            {own.cost->eventsFor(work_ / replicates), leastEvents,
             own.cost->eventsWith(leastPairsPerCell * std::max(cellCount(sum), 1000.0) / replicates)});
        if (exactOverLastStage * replicates * own.cost->of(events) >= own.exactCost) {
            own.exact = exact();
        } else {
            const auto sample = [&](RandomStream random) {
                return fromSample(cache, roughened(sum), summation, events, random, task.quiet());
            };
            addSamples(own, events * events, sample, task);
        }
    }
    return estimateOf(own);
}

Grid SampledSums::next(const OriginMean& mean, const Task& task) {
    if (cursor_ == sums_.size()) {
        sums_.emplace_back();
    }
    Sum& own = sums_[cursor_++];
    if (!own.exact && !leftOut_) {
        const double origins = std::max(work_ / replicates / mean.costOfOne, leastOrigins);
        if (exactOverLastStage * replicates * origins >= double(mean.origins)) {
            own.exact = mean.exact();
        } else {
            const auto sample = [&](RandomStream random) {
                return mean.over(randomIndices(mean.origins, std::size_t(origins), random()), task.quiet());
            };
            addSamples(own, origins, sample, task);
        }
    }
    return estimateOf(own);
}

Grid SampledSums::estimateOf(const Sum& own) const {
    if (own.exact) {
        return *own.exact;
    }
    Grid mean(own.replicates.front().rows(), own.replicates.front().columns());
    const auto count = double(replicates - (leftOut_ ? 1 : 0));
    for (std::size_t k = 0; k < replicates; ++k) {
        if (k != leftOut_) {
            std::ranges::transform(mean.values(), own.replicates[k].values(), mean.values().begin(),
                                   [&](double sofar, double value) { return sofar + value / count; });
        }
    }
    return mean;
}

} // namespace stipple
