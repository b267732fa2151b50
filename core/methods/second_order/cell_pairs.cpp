#include "core/methods/second_order/cell_pairs.h"

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/corrected_pairs.h"
#include "core/inference/permutation.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/methods/types/two_types.h"
#include "core/pairs/partners.h"

namespace stipple {
namespace {

/// The most ordered pairs that are kept, and how many may be seen before no new origin is begun.
constexpr std::size_t mostKept = 3000;
constexpr std::size_t mostSeen = 1'000'000;

Shell lagShell(const Outcome& outcome, std::size_t cell) {
    const Tabulation& values = outcome.values();
    Shell shell;
    for (std::size_t axis = 0; axis < values.axes.size(); ++axis) {
        const bool space = values.axes[axis].dimension == Dimension::Length;
        const AxisParameters& parameters = axisParameters(values.axes[axis].dimension);
        const double lag = values.positionOf(cell, axis);
        Interval& range = space ? shell.distances : shell.lags;
        range = {0, lag};
        if (const std::optional<double> bandwidth =
                parseNumber(settingOf(outcome.settings, parameters.bandwidth.name))) {
            const double reach =
                *bandwidth * (parameters.kernel.valueIn(outcome.settings) == "gaussian" ? 2 : 1);
            range = {std::max(lag - reach, 0.0), lag + reach};
        }
        shell.radius = space ? lag : shell.radius;
    }
    return shell;
}

/// Runs the statistic for this one cell, to learn which pairs it gives no weight. The last sum that it takes
/// is the one that matters.
CellPairs findWeighted(const Method& statistic, const Request& request, const Outcome& outcome,
                       std::size_t cell) {
    const Tabulation& values = outcome.values();
    Request single = request;
    for (std::size_t axis = 0; axis < values.axes.size(); ++axis) {
        single.settings[values.axes[axis].name] = exactText(values.positionOf(cell, axis));
    }
    CellPairs found;
    single.inspect = [&](const CorrectedPairs& pairs) {
        found = collectPairs(request, lagShell(outcome, cell), pairs.weights(),
                             {pairs.space().lags.front(), pairs.time().lags.front()});
    };
    statistic.compute(single);
    return found;
}

CellPairs findAll(const Method& /*statistic*/, const Request& request, const Outcome& outcome,
                  std::size_t cell) {
    return collectPairs(request, lagShell(outcome, cell), {}, {});
}

CellPairs findOfTwoTypes(const Method& /*statistic*/, const Request& request, const Outcome& outcome,
                         std::size_t cell) {
    const TwoTypes types(request, TwoTypes::Roles::FromAndTo);
    PairWeights weights;
    weights.add([from = types.ranksOf(0), to = types.ranksOf(1)](Partners& batch) {
        const bool starts = std::ranges::binary_search(from, batch.origin.rank);
        for (std::size_t k = 0; k < batch.count; ++k) {
            batch.weights[k] =
                starts && std::ranges::binary_search(to, std::uint32_t(batch.ranks[k])) ? 1 : 0;
        }
    });
    return collectPairs(request, lagShell(outcome, cell), weights, {});
}

} // namespace

PairLink weightedPairs() {
    return {lagShell, findWeighted};
}

PairLink pairsOfTwoTypes() {
    return {lagShell, findOfTwoTypes};
}

PairLink allPairs() {
    return {lagShell, findAll};
}

CellPairs collectPairs(const Request& request, const Shell& shell, const PairWeights& weights,
                       LagLimit lags) {
    const Pattern& pattern = request.cache.pattern();
    const auto searched = [](Interval range, double extent, double rounding) {
        return Interval{std::max(range.low - rounding, 0.0), std::min(range.high, 1.001 * extent) + rounding};
    };
    const Interval distances =
        searched(shell.distances, pattern.window().diameter(), pattern.distanceRounding());
    const Interval delays = searched(shell.lags, pattern.period().length(), pattern.timeRounding());
    const CellIndex index(pattern.events(), distances.high, delays.length());
    PartnerSearch search(index, distances, delays, request.task);
    RandomStream random(1);
    CellPairs found;
    std::size_t seen = 0;
    const Weigher keep = [&, weigh = weights.weigher(distances.high)](Partners& batch) {
        weigh(batch);
        for (std::size_t k = 0; k < batch.count; ++k) {
            if (batch.weights[k] != 0) { // reservoir sampling
                const std::size_t slot = ++seen <= mostKept ? seen - 1 : random.below(seen);
                found.pairs.resize(std::min(seen, mostKept));
                if (slot < mostKept) {
                    found.pairs[slot] =
                        std::minmax<std::uint32_t>({batch.origin.rank, std::uint32_t(batch.ranks[k])});
                }
            }
        }
    };
    const Ranks origins = request.events();
    const Ranks order = randomOrder(origins.size(), random.branch(0));
    std::size_t visited = 0;
    for (; visited < origins.size() && seen < mostSeen; ++visited) {
        request.task.check();
        const std::uint32_t rank = origins[order[visited]];
        if (weights.limits.empty() ||
            (weights.limits[rank].distance > lags.distance && weights.limits[rank].time > lags.time)) {
            search.forEachBatch(originAt(pattern.events(), rank), keep);
        }
    }
    std::ranges::sort(found.pairs);
    found.pairs.erase(std::ranges::unique(found.pairs).begin(), found.pairs.end());
    // Among all events a pair is met from both ends; from a selection, mostly from one.
    const double meetings = 1 + double(origins.size()) / double(pattern.events().size());
    const double estimated = double(seen) * double(origins.size()) / double(visited) / meetings;
    found.count =
        seen <= mostKept ? double(found.pairs.size()) : std::max(estimated, double(found.pairs.size() + 1));
    return found;
}

} // namespace stipple
