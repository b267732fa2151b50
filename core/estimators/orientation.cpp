#include "core/estimators/orientation.h"

#include "core/pairs/origin_sums.h"
#include "core/pairs/partition.h"

#include <numbers>

namespace stipple {

Grid sectorSums(const CorrectedPairs& pairs, double r1, double t1, std::size_t sectors) {
    const Pattern& pattern = pairs.pattern();
    const std::span<const Event> events = pattern.events();
    const double r2 = pairs.space().lags.front();
    const double t2 = pairs.time().lags.front();
    const double rounding = pattern.distanceRounding();
    std::vector<Origin> origins = originsOf(events);
    if (const std::vector<LagLimit>& limits = pairs.weights().limits; !limits.empty()) {
        std::erase_if(origins, [&](const Origin& origin) {
            return limits[origin.rank].distance <= r2 || limits[origin.rank].time <= t2;
        });
    }
    std::vector<double> borders(sectors + 1, 2);
    for (std::size_t k = 0; k < sectors; ++k) {
        const double angle = std::numbers::pi * double(k) / double(sectors);
        borders[k] = quarterTurns({std::cos(angle), std::sin(angle)});
    }
    const Partition fan(borders, 1);

    const OriginPass pass{events,
                          origins,
                          {r1 + rounding, r2 + rounding},
                          {t1 - pattern.timeRounding(), t2 + pattern.timeRounding()}};
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
        const Weigher add = [&, weigh = pairs.weights().weigher(pass.distances.high)](Partners& batch) {
            weigh(batch);
            for (std::size_t k = 0; k < batch.count; ++k) {
                double turns = quarterTurns(events[batch.ranks[k]].place - batch.origin.place);
                turns -= turns >= 2 ? 2 : 0;
                table[fan.find(turns - rounding / batch.distances[k])] += batch.weights[k];
            }
        };
        for (std::size_t k = begin; k < end; ++k) {
            search.forEachBatch(origins[k], add);
        }
    };
    Grid sums(sectors, 1);
    sumOverOrigins(pass, work, sums, "Summing over pairs", pairs.task());
    return sums;
}

} // namespace stipple
