#include "core/simulators/whole_times.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {

WholeTimes::WholeTimes(Interval period)
    : period_(period), first_(std::ceil(period.low)), count_(std::floor(period.high) - first_ + 1) {
    if (count_ < 1) {
        throw SettingError("time-values",
                           "The period holds no whole number. Lengthen it, or use continuous times.");
    }
}

void WholeTimes::requireRoomFor(std::size_t events) const {
    if (double(events) > count_) {
        throw SettingError("time-values", "The period holds " +
                                              countText(std::size_t(count_), "whole number") +
                                              ", too few for " + countText(events, "event") +
                                              ". Lengthen it, or let times repeat.");
    }
}

// Times are distinct if time less rank never falls, so this is an isotonic regression, by pooling neighbours.
void WholeTimes::separate(std::span<Event> events) const {
    requireRoomFor(events.size());
    struct Pool {
        double sum;
        std::size_t size;
        double mean() const { return sum / double(size); }
    };
    std::vector<Pool> pools;
    for (std::size_t k = 0; k < events.size(); ++k) {
        Pool pool{events[k].time - double(k), 1};
        for (; !pools.empty() && pools.back().mean() > pool.mean(); pools.pop_back()) {
            pool = {pool.sum + pools.back().sum, pool.size + pools.back().size};
        }
        pools.push_back(pool);
    }
    std::size_t k = 0;
    for (const Pool& pool : pools) {
        // Rounding halves to even keeps pairs from drifting one way.
        const double level =
            std::clamp(std::nearbyint(pool.mean()), first_, first_ + count_ - double(events.size()));
        for (const std::size_t end = k + pool.size; k < end; ++k) {
            events[k].time = level + double(k);
        }
    }
}

} // namespace stipple
