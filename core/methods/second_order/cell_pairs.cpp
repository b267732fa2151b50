#include "core/methods/second_order/cell_pairs.h"

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/permutation.h"
#include "core/methods/local/local_plan.h"

#include <numbers>

namespace stipple {
namespace {

/// Of ordered pairs: so many are kept, and no new origin is begun after so many have been seen.
constexpr std::size_t mostKept = 3000;
constexpr std::size_t mostSeen = 1'000'000;

double lagOf(const Result& result, std::size_t axis, std::size_t cell) {
    const std::size_t columns = result.estimate().columns();
    return result.axes[axis].values[axis == 0 ? cell / columns : cell % columns];
}

Interval rangeIn(const Result& result, const std::string& name) {
    const std::vector<double> ends = methodNamed(result.statistic).find(name)->numbersIn(result.settings, 2);
    return {ends[0], ends[1]};
}

/// Of the orientation, whose sectors start at the angle before their own.
PairWeights sectorWeights(const Pattern& pattern, const Result& result, std::size_t cell) {
    const Interval sector{cell > 0 ? result.axes[0].values[cell - 1] : -1, result.axes[0].values[cell]};
    const double nearest = rangeIn(result, "r-range").low + pattern.distanceRounding();
    PairWeights weights;
    weights.add([=, events = pattern.events()](Partners& batch) {
        for (std::size_t k = 0; k < batch.count; ++k) {
            const Point offset = events[batch.ranks[k]].place - batch.origin.place;
            const double degrees =
                std::fmod(std::atan2(offset.y, offset.x) * 180 / std::numbers::pi + 360, 180);
            batch.weights[k] =
                degrees > sector.low && degrees <= sector.high && batch.distances[k] > nearest ? 1 : 0;
        }
    });
    return weights;
}

/// `lags` are those that an origin's limits must exceed.
CellPairs collect(const Request& request, const Shell& shell, const PairWeights& weights, LagLimit lags) {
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
    const Ranks origins = chosenIn(request);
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

} // namespace

std::optional<Shell> shellOf(const Result& result, std::size_t cell) {
    const Method& statistic = methodNamed(result.statistic);
    if (result.axes[0].kind == Axis::Kind::Angle) {
        return Shell{rangeIn(result, "r-range"),
                     statistic.find("t-range") ? rangeIn(result, "t-range") : Shell().lags};
    }
    if (result.axes[0].kind != Axis::Kind::Lag || !statistic.isOverLags() ||
        statistic.domain == Domain::Sphere || statistic.name == "product-density-separable") {
        return std::nullopt;
    }
    Shell shell;
    for (std::size_t axis = 0; axis < result.axes.size(); ++axis) {
        const bool space = result.axes[axis].name == "r";
        const AxisParameters& parameters = axisParameters(space ? Dimension::Length : Dimension::Time);
        const double lag = lagOf(result, axis, cell);
        Interval& range = space ? shell.distances : shell.lags;
        range = {0, lag};
        if (const std::optional<double> bandwidth =
                parseNumber(settingOf(result.settings, parameters.bandwidth.name))) {
            const double reach =
                *bandwidth * (parameters.kernel.valueIn(result.settings) == "gaussian" ? 2 : 1);
            range = {std::max(lag - reach, 0.0), lag + reach};
        }
        shell.radius = space ? lag : shell.radius;
    }
    return shell;
}

CellPairs pairsOf(const PatternCache& cache, const Result& result, std::size_t cell,
                  const std::shared_ptr<const Ranks>& chosen, const Task& task) {
    const Method& named = methodNamed(result.statistic);
    const Method& statistic = named.question == Question::Local ? globalFormOf(named) : named;
    const Shell shell = *shellOf(result, cell);
    Request request{cache,
                    withDefaults(statistic.parameters, settingsFor(statistic.parameters, result.settings)),
                    Precision::Replicate, task.quiet(), chosen};
    if (result.axes[0].kind == Axis::Kind::Angle || statistic.find("correction") == nullptr) {
        return collect(request, shell,
                       result.axes[0].kind == Axis::Kind::Angle ? sectorWeights(cache.pattern(), result, cell)
                                                                : PairWeights{},
                       {});
    }
    // The statistic is run for this one cell, to learn which pairs it gives no weight. Its last sum is its
    // own.
    for (std::size_t axis = 0; axis < result.axes.size(); ++axis) {
        request.settings[result.axes[axis].name] = exactText(lagOf(result, axis, cell));
    }
    CellPairs found;
    request.inspect = [&](const CorrectedPairs& pairs) {
        found =
            collect(request, shell, pairs.weights(), {pairs.space().lags.front(), pairs.time().lags.front()});
    };
    statistic.compute(request);
    return found;
}

} // namespace stipple
