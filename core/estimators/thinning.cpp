#include "core/estimators/thinning.h"

#include "core/base/sample.h"

namespace stipple {
namespace {

constexpr std::size_t pilotEvents = 2000;

double termsOf(const std::optional<Smoothing>& axis) {
    return axis ? axis->kernel.terms() : 1;
}

Smoothing reachOf(const std::optional<Smoothing>& axis, double extent) {
    return {Kernel::step(), {axis ? axis->lags.back() + axis->kernel.reach() : 2 * extent}};
}

double vertexCount(const Window& window) {
    std::size_t count = 0;
    forEachRing(window.parts(), [&](const Ring& ring) { count += ring.size(); });
    return double(count);
}

} // namespace

SumCost::SumCost(const Pattern& pattern, const PairSum& sum, const Task& task) {
    const Pattern pilot = pattern.withEvents(randomSample(pattern.events(), pilotEvents));
    const auto events = double(pilot.events().size());
    const double near = kernelSums(pilot, reachOf(sum.space, pattern.diameter()),
                                   reachOf(sum.time, pattern.period().length()), PairWeights::plain(pattern),
                                   task.quiet())(0, 0);
    nearShare_ = (near + 1) / (events * events);

    const bool circles = !pattern.isOnSphere() && sum.space && sum.correction == Correction::Isotropic;
    const bool weighted = pattern.isOnSphere() || sum.hasLimits() || sum.mark || sum.second.varies() ||
                          sum.correction == Correction::Isotropic || sum.correction == Correction::Translate;
    perPair_ = (weighted ? 2.5 : 1) * (0.7 + termsOf(sum.space) * termsOf(sum.time) / 10) +
               (circles && !sum.tabulated ? 10 : 0);
    perEvent_ = (weighted ? 400 : 100) + (circles ? 400 + 2 * vertexCount(pattern.window()) : 0);
}

double SumCost::eventsFor(double work) const {
    return 2 * work / (perEvent_ + std::sqrt(perEvent_ * perEvent_ + 2 * perPair_ * nearShare_ * work));
}

ThinnedPairs::ThinnedPairs(const Pattern& pattern, const WindowTables& tables, PairSum sum, double events,
                           const Task& task, std::uint64_t seed) {
    const std::span<const Event> all = pattern.events();
    if (events >= double(all.size())) {
        pairs_.emplace(pattern, tables, std::move(sum), task);
        return;
    }
    ranks_ = randomIndices(all.size(), std::size_t(events), seed);
    std::vector<Event> kept(ranks_.size());
    std::ranges::transform(ranks_, kept.begin(), [&](std::size_t rank) { return all[rank]; });
    sample_ = pattern.withEvents(std::move(kept));
    sum.first = sum.first.of(ranks_);
    sum.second = sum.second.of(ranks_);
    if (sum.mark) { // it knows events by their ranks in the whole pattern
        sum.mark = [this, mark = std::move(sum.mark)](Partners& batch) {
            const Partners::Column<std::int32_t> own = batch.ranks;
            const std::uint32_t origin = batch.origin.rank;
            batch.origin.rank = std::uint32_t(ranks_[origin]);
            for (std::size_t k = 0; k < batch.count; ++k) {
                batch.ranks[k] = std::int32_t(ranks_[own[k]]);
            }
            mark(batch);
            batch.ranks = own;
            batch.origin.rank = origin;
        };
    }
    const auto n = double(all.size());
    const auto m = double(ranks_.size());
    // The border correction divides by its origins, and so has made up for their thinning already.
    scale_ = (n - 1) / (m - 1) * (sum.correction == Correction::Border ? 1 : n / m);
    pairs_.emplace(*sample_, tables, std::move(sum), task);
}

} // namespace stipple
