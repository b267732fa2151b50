#include "core/inference/permutation.h"

namespace stipple {

std::vector<std::uint32_t> randomOrder(std::size_t count, RandomStream random) {
    // std::shuffle differs between standard libraries.
    std::vector<std::uint32_t> order(count);
    for (std::uint32_t k = 0; k < count; ++k) {
        order[k] = k;
        std::swap(order[k], order[random.below(k + 1)]);
    }
    return order;
}

std::vector<Event> withTimesShuffled(std::span<const Event> events, RandomStream random) {
    std::vector<Event> shuffled;
    shuffled.reserve(events.size());
    for (const std::uint32_t k : randomOrder(events.size(), random)) {
        shuffled.push_back({events[k].place, events[shuffled.size()].time, events[k].row});
    }
    return shuffled;
}

double upperPValue(double observed, std::span<const double> simulated) {
    const double least = observed - 1e-10 * std::max(std::abs(observed), rangeOf(simulated).length());
    const auto count = std::ranges::count_if(simulated, [&](double value) { return value >= least; });
    return double(count + 1) / double(simulated.size() + 1);
}

} // namespace stipple
