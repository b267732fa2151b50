#include "core/inference/local_knox.h"

#include "core/base/parallel.h"
#include "core/inference/close_pairs.h"
#include "core/inference/tails.h"

namespace stipple {

NeighbourCounts localKnox(const Pattern& pattern, double distance, double delay, const Task& task) {
    constexpr std::size_t chunk = 256;
    const std::span<const Event> events = pattern.events();
    const PlaceTree tree(pattern, events, Metric::Euclidean, task);
    delay += pattern.timeRounding();
    const std::vector<std::uint32_t> inTime = neighboursInTime(events, delay);
    const std::vector<double> zeros(events.size());
    NeighbourCounts counts{zeros, zeros, zeros};
    const auto work = [&](std::size_t number) {
        std::vector<PlaceTree::Neighbour> room;
        for (std::size_t slot = number * chunk; slot < std::min((number + 1) * chunk, events.size());
             ++slot) {
            const std::uint32_t own = tree.eventAt(slot);
            const std::span<const PlaceTree::Neighbour> inSpace =
                tree.neighboursOf(slot, tree.gaugeOf(distance), room);
            const auto both =
                std::size_t(std::ranges::count_if(inSpace, [&](const PlaceTree::Neighbour& other) {
                    return std::abs(events[tree.eventAt(other.slot)].time - events[own].time) <= delay;
                }));
            counts.observed[own] = double(both);
            counts.expected[own] = double(inSpace.size()) * inTime[own] / double(events.size() - 1);
            counts.pValues[own] = hypergeometricTail(both, inTime[own], inSpace.size(), events.size() - 1);
        }
    };
    forEachInTurn((events.size() + chunk - 1) / chunk, work, "Testing each event", task);
    return counts;
}

} // namespace stipple
