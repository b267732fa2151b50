#include "core/methods/interaction/counted_pairs.h"

#include "core/base/error.h"

namespace stipple {
namespace {

constexpr std::size_t mostListedPairs = 1'000'000;

/// The cell's bin on one axis. The lower end is excluded, and is negative if the bin includes 0.
Interval binOf(const PairCounts& counts, std::size_t cell, std::size_t axis) {
    const std::vector<double>& ends = counts.axes[axis].values;
    const auto own = std::ranges::find(ends, counts.positionOf(cell, axis));
    return {counts.cumulative || own == ends.begin() ? -1 : *std::prev(own), *own};
}

Shell shellOfCounts(const Outcome& outcome, std::size_t cell) {
    const Interval distances = binOf(*outcome.find<PairCounts>(), cell, 0);
    const Interval delays = binOf(*outcome.find<PairCounts>(), cell, 1);
    return {{std::max(distances.low, 0.0), distances.high}, {std::max(delays.low, 0.0), delays.high}};
}

CellPairs findCounted(const Method& /*method*/, const Request& request, const Outcome& outcome,
                      std::size_t cell) {
    const Pattern& pattern = request.cache.pattern();
    const std::span<const Event> events = pattern.events();
    const Interval distances = binOf(*outcome.find<PairCounts>(), cell, 0);
    Interval delays = binOf(*outcome.find<PairCounts>(), cell, 1);
    delays.low = omitsSameTime(request.settings) ? 0 : delays.low;
    const auto counts = [&, block = blockLengthIn(request.settings)](std::uint32_t first,
                                                                     std::uint32_t second) {
        const double delay = events[second].time - events[first].time - pattern.timeRounding();
        return first < second && (delays.low < 0 || delay > delays.low) && delay <= delays.high &&
               blockOf(pattern, events[first].time, block) == blockOf(pattern, events[second].time, block) &&
               (!request.chosen || std::ranges::binary_search(*request.chosen, first) ||
                std::ranges::binary_search(*request.chosen, second));
    };
    const PlaceTree tree(pattern, events, metricIn(request.settings), request.task);
    const double inner = distances.low < 0 ? -1 : tree.gaugeOf(distances.low);
    std::vector<PlaceTree::Neighbour> room;
    RandomStream random(1);
    CellPairs found;
    std::size_t seen = 0;
    for (std::size_t slot = 0; slot < tree.size(); ++slot) {
        request.task.check();
        for (const auto& [other, gauge] : tree.neighboursOf(slot, tree.gaugeOf(distances.high), room)) {
            const std::pair pair(tree.eventAt(slot), tree.eventAt(other));
            if (gauge <= inner || !counts(pair.first, pair.second)) {
                continue;
            }
            if (++seen <= mostListedPairs) {
                found.pairs.push_back(pair);
            } else if (const std::size_t kept = random.below(seen);
                       kept < mostListedPairs) { // reservoir sampling
                found.pairs[kept] = pair;
            }
        }
    }
    std::ranges::sort(found.pairs);
    found.count = double(seen);
    return found;
}

} // namespace

const Parameter& metricParameter() {
    static const Parameter declared{
        .name = "metric",
        .label = "Distance",
        .kind = Parameter::Kind::Choice,
        .help = "In a straight line, or along a grid of streets that run east-west and north-south.",
        .fallback = "euclidean",
        .choices = {{"euclidean", "Straight line"}, {"manhattan", "Manhattan"}}};
    return declared;
}

const Parameter& sameTimeParameter() {
    static const Parameter declared{
        .name = "same-time",
        .label = "Pairs at the same time",
        .kind = Parameter::Kind::Choice,
        .help = "Leave these pairs out if the same incident may have been entered twice.",
        .fallback = "keep",
        .choices = {{"keep", "Keep"}, {"omit", "Leave out"}}};
    return declared;
}

const Parameter& blockParameter() {
    static const Parameter declared{
        .name = "shuffle-within",
        .label = "Shuffle within blocks of",
        .kind = Parameter::Kind::Number,
        .help = "Cut the period into blocks of this length, and count pairs and shuffle times only within "
                "each. A population that shifts slowly is then not mistaken for interaction, but the test is "
                "less powerful.",
        .dimension = Dimension::Time,
        .range = {1e-30, 1e30}};
    return declared;
}

Metric metricIn(const Settings& settings) {
    return metricParameter().choiceIn(settings) == "manhattan" ? Metric::Manhattan : Metric::Euclidean;
}

bool omitsSameTime(const Settings& settings) {
    return sameTimeParameter().choiceIn(settings) == "omit";
}

double blockLengthIn(const Settings& settings) {
    return blockParameter().valueIn(settings).empty() ? 0 : blockParameter().numberIn(settings);
}

PairCounts pairCountsOf(const Units& units, std::vector<double> distances, std::vector<double> delays,
                        const Grid& observed, const Grid& expected) {
    PairCounts counts;
    counts.axes = {{.name = "r",
                    .label = "Distance",
                    .unit = units.length,
                    .values = std::move(distances),
                    .dimension = Dimension::Length},
                   {.name = "t",
                    .label = "Delay",
                    .unit = units.time,
                    .values = std::move(delays),
                    .dimension = Dimension::Time}};
    const Grid ratios = tabulated(observed.rows(), observed.columns(), [&](std::size_t i, std::size_t j) {
        return observed(i, j) / expected(i, j);
    });
    counts.layers = {{"estimate", "Observed over expected", "", ratios, Layer::Role::Figure},
                     {"observed", "Observed pairs", "", observed},
                     {"expected", "Expected pairs", "", expected}};
    return counts;
}

PairLink countedPairs() {
    return {shellOfCounts, findCounted};
}

} // namespace stipple
