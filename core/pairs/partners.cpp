#include "core/pairs/partners.h"

#include "core/pairs/pair_loop.h"

namespace stipple {

void PartnerSearch::forEachBatch(const Origin& origin, const std::function<void(Partners&)>& visit) {
    Partners& batch = *batch_;
    batch.origin = origin;
    batch.count = 0;
    const auto passOn = [&] {
        task_.check();
        finishPartners(batch);
        visit(batch);
        batch.count = 0;
    };
    const auto collect = [&](std::size_t begin, std::size_t end) {
        for (; begin < end; begin += Partners::batchSize) {
            collectPartners(index_, begin, std::min(end, begin + Partners::batchSize), distances_, lags_.low,
                            batch);
            if (batch.count >= Partners::batchSize) {
                passOn();
            }
        }
    };
    const Point place = origin.place - index_.centre();
    const double* times = index_.time.data();
    const std::uint32_t* ranks = index_.rank.data();
    index_.findNear(place, cells_);
    for (const CellIndex::Cell* cell : cells_) {
        const std::size_t begin =
            std::partition_point(times + cell->begin, times + cell->end,
                                 [&](double time) { return origin.time - time >= lags_.high; }) -
            times;
        const std::size_t end =
            std::partition_point(times + begin, times + cell->end,
                                 [&](double time) { return time - origin.time < lags_.high; }) -
            times;
        std::size_t self = end;
        if (cell->bounds.x.contains(place.x) && cell->bounds.y.contains(place.y)) {
            self = std::lower_bound(ranks + begin, ranks + end, origin.rank) - ranks;
        }
        collect(begin, self);
        collect(self < end && ranks[self] == origin.rank ? self + 1 : self, end);
    }
    if (batch.count > 0) {
        passOn();
    }
}

} // namespace stipple
