// The engine's inner loop. Highway compiles this file once for each instruction set.
//
// Pairs go through three stages a batch at a time, so that each stage is a tight loop in the first-level
// cache: collect the near ones, locate them in the two partitions, and add their moments to the table.

#include "core/pairs/pair_loop.h"

#include "core/pairs/pair_moments.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/pairs/pair_loop.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;

/// For each mask of eight lanes, the numbers of the lanes that are set, four bits to each.
constexpr std::array<std::int64_t, 256> setLanes = [] {
    std::array<std::int64_t, 256> table{};
    for (int mask = 0; mask < 256; ++mask) {
        for (int lane = 7; lane >= 0; --lane) {
            table[mask] = (mask >> lane & 1) != 0 ? table[mask] << 4 | lane : table[mask];
        }
    }
    return table;
}();

/// The shuffle that moves the wanted lanes to the front. Highway 1.0's Compress would do, but under GCC 12
/// it copies its table to the stack at each call, which takes two thirds of the engine's time.
HWY_INLINE auto frontLoader(hn::Mask<Doubles> wanted) {
    const hn::RebindToSigned<Doubles> integers;
    std::array<std::uint8_t, 8> mask{};
    hn::StoreMaskBits(Doubles(), wanted, mask.data());
    const auto lanes = hn::Set(integers, setLanes[mask[0]]) >> hn::ShiftLeft<2>(hn::Iota(integers, 0));
    return hn::IndicesFromVec(Doubles(), hn::And(lanes, hn::Set(integers, 7)));
}

/// Finds the pieces of an axis that values lie in.
class Locator {
public:
    Locator(const Partition& axis, std::size_t stride)
        : axis_(&axis), stride_(double(stride)), repeat_(axis.repeat().value_or(Partition::Repeat{1, 1, 1})),
          start_(axis.range().low), perPeriod_(1 / repeat_.period),
          lastPeriod_(double(axis.size()) / repeat_.pieces - 1),
          firstScale_(2 / std::max(repeat_.split, 1e-100)),
          secondScale_(2 / std::max(1 - repeat_.split, 1e-100)), positions_(axis.terms() > 1) {}

    /// Returns stride times the numbers of the pieces. If the axis has several terms, it stores the positions
    /// in them.
    HWY_INLINE auto byArithmetic(hn::Vec<Doubles> values, double* positions) const {
        const Doubles d;
        const auto periods = (values - hn::Set(d, start_)) * hn::Set(d, perPeriod_);
        const auto period = hn::Clamp(hn::Floor(periods), hn::Zero(d), hn::Set(d, lastPeriod_));
        const auto share = periods - period;
        const auto second = share >= hn::Set(d, repeat_.pieces == 2 ? repeat_.split : HUGE_VAL);
        if (positions_) {
            const auto centre =
                hn::IfThenElse(second, hn::Set(d, (repeat_.split + 1) / 2), hn::Set(d, repeat_.split / 2));
            const auto scale = hn::IfThenElse(second, hn::Set(d, secondScale_), hn::Set(d, firstScale_));
            hn::Store(hn::Clamp((share - centre) * scale, hn::Set(d, -1.0), hn::Set(d, 1.0)), d, positions);
        }
        return hn::MulAdd(period, hn::Set(d, stride_ * repeat_.pieces),
                          hn::IfThenElseZero(second, hn::Set(d, stride_)));
    }

    /// The same for any axis. Only the first `count` values need be in its range.
    HWY_INLINE auto byAnyMeans(hn::Vec<Doubles> values, std::size_t count, double* positions) const {
        const Doubles d;
        if (axis_->repeat()) {
            return byArithmetic(values, positions);
        }
        hn::Store(values, d, positions);
        std::array<double, hn::MaxLanes(d)> offsets{};
        for (std::size_t k = 0; k < std::min(count, hn::Lanes(d)); ++k) {
            const std::size_t found = axis_->find(positions[k]);
            offsets[k] = double(found) * stride_;
            positions[k] = std::clamp(2 * axis_->piece(found).share(positions[k]) - 1, -1.0, 1.0);
        }
        return hn::LoadU(d, offsets.data());
    }

private:
    const Partition* axis_;
    double stride_;
    Partition::Repeat repeat_;
    double start_;
    double perPeriod_;
    double lastPeriod_;
    double firstScale_;
    double secondScale_;
    bool positions_;
};

/// Adds batches to a table of moments. It takes the ranks' column for the pairs' cells.
template <bool Weighted>
class MomentAdder {
public:
    MomentAdder(const Partition& distances, const Partition& lags, double* table)
        : distances_(distances), lags_(lags), table_(table), pieceColumns_(columnsPerPiece(distances)),
          rowLength_(distances.size() * pieceColumns_) {}

    /// A batch without weights has the squares of its distances.
    void add(Partners& batch) const {
        distances_.repeat() && lags_.repeat() ? locate<true>(batch) : locate<false>(batch);
        if (pieceColumns_ == 1) {
            addLagMoments(batch);
        } else if (distances_.terms() <= 3 && lags_.terms() == 1) {
            addQuadraticMoments(batch);
        } else {
            addAllMoments(batch);
        }
    }

private:
    using Four = hn::CappedTag<double, 4>;
    alignas(64) static constexpr std::array<std::array<double, 4>, 4> unit{
        {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

    /// All in one loop, since the processor can take roots while it does the rest.
    template <bool ByArithmetic>
    void locate(Partners& batch) const {
        const Doubles d;
        const hn::Rebind<std::int32_t, Doubles> integers;
        const Locator inSpace(distances_, pieceColumns_);
        const Locator inTime(lags_, rowLength_ * lags_.terms());
        const std::size_t count = batch.count;
        for (std::size_t k = 0; k < count; k += hn::Lanes(d)) {
            double* distances = &batch.distances[k];
            double* delays = &batch.delays[k];
            const auto distance = Weighted ? hn::Load(d, distances) : hn::Sqrt(hn::Load(d, distances));
            const auto lag = Weighted ? hn::Abs(hn::Load(d, delays)) : hn::Load(d, delays);
            const auto cell =
                ByArithmetic ? inSpace.byArithmetic(distance, distances) + inTime.byArithmetic(lag, delays)
                             : inSpace.byAnyMeans(distance, count - k, distances) +
                                   inTime.byAnyMeans(lag, count - k, delays);
            hn::Store(hn::DemoteTo(integers, cell), integers, &batch.ranks[k]);
        }
    }

    static double weightOf(const Partners& batch, std::size_t k) { return Weighted ? batch.weights[k] : 1; }

    /// For a box or a step in space, which needs no powers of the distance.
    void addLagMoments(const Partners& batch) const {
        const int terms = lags_.terms();
        const std::size_t count = batch.count;
        double* HWY_RESTRICT table = table_;
        if (terms == 1) {
            for (std::size_t k = 0; k < count; ++k) {
                table[batch.ranks[k]] += weightOf(batch, k);
            }
            return;
        }
        for (std::size_t k = 0; k < count; ++k) {
            double power = weightOf(batch, k);
            for (int a = 0; a < terms; ++a, power *= batch.delays[k]) {
                table[batch.ranks[k] + a * rowLength_] += power;
            }
        }
    }

    /// For the default kernels: one addition of (1, q, q², 0) for each pair.
    void addQuadraticMoments(const Partners& batch) const {
        const Four d;
        double* HWY_RESTRICT table = table_;
        const std::size_t count = batch.count;
        for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(d)) {
            const auto constant = hn::Load(d, &unit[0][lane]);
            const auto linear = hn::Load(d, &unit[1][lane]);
            const auto square = hn::Load(d, &unit[2][lane]);
#pragma GCC unroll 4
            for (std::size_t k = 0; k < count; ++k) {
                const auto q = hn::Set(d, batch.distances[k]);
                const auto powers = hn::MulAdd(hn::MulAdd(square, q, linear), q, constant);
                double* cell = table + lane + batch.ranks[k];
                if constexpr (Weighted) {
                    hn::Store(hn::MulAdd(powers, hn::Set(d, batch.weights[k]), hn::Load(d, cell)), d, cell);
                } else {
                    hn::Store(hn::Load(d, cell) + powers, d, cell);
                }
            }
        }
    }

    void addAllMoments(const Partners& batch) const {
        const Four d;
        const int terms = lags_.terms();
        const std::size_t columns = pieceColumns_;
        const std::size_t rowLength = rowLength_;
        for (std::size_t k = 0; k < batch.count; ++k) {
            const auto p = hn::Set(d, batch.delays[k]);
            const auto q = hn::Set(d, batch.distances[k]);
            const auto fourth = (q * q) * (q * q);
            for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(d)) {
                auto powers = hn::Load(d, &unit[3][lane]);
                for (int b = 2; b >= 0; --b) {
                    powers = hn::MulAdd(powers, q, hn::Load(d, &unit[b][lane]));
                }
                powers = powers * hn::Set(d, weightOf(batch, k));
                for (std::size_t column = lane; column < columns; column += 4, powers = powers * fourth) {
                    double* cell = table_ + batch.ranks[k] + column;
                    auto product = powers;
                    for (int a = 0; a < terms; ++a, cell += rowLength, product = product * p) {
                        hn::Store(hn::Load(d, cell) + product, d, cell);
                    }
                }
            }
        }
    }

    const Partition& distances_;
    const Partition& lags_;
    double* table_;
    std::size_t pieceColumns_;
    std::size_t rowLength_;
};

enum class Keeping {
    Distances, ///< squared
    Combed,    ///< the same, without the pairs in the gaps between the kernels in time
    Ranks,     ///< in the scratch column, as well
    Offsets    ///< x in the place of the distances, and y in the scratch column
};

struct WantedLags {
    double shortest = 0;
    /// For a comb: a lag is wanted if the fractional part of lag·perPeriod + offset is under the share.
    double perPeriod = 0;
    double offset = 0;
    double share = 1;
};

WantedLags combOf(const Partition& lags) {
    constexpr double slack = 1e-9; // locating has the last word on pairs at the ends
    const std::optional<Partition::Repeat>& repeat = lags.repeat();
    return repeat && repeat->hasGaps
               ? WantedLags{0, 1 / repeat->period, slack - lags.range().low / repeat->period,
                            repeat->split + 2 * slack}
               : WantedLags{};
}

/// Appends the delays of the wanted candidates, and what else is kept. The place is in the index's
/// coordinates.
template <Keeping Kept>
HWY_INLINE void collectStretch(const CellIndex& index, Point place, double originTime, std::size_t begin,
                               std::size_t end, Interval distances, const WantedLags lags, Partners& batch) {
    const Doubles d;
    const hn::Rebind<std::int32_t, Doubles> integers;
    const double* HWY_RESTRICT xs = index.x.data();
    const double* HWY_RESTRICT ys = index.y.data();
    const double* HWY_RESTRICT times = index.time.data();
    const auto* HWY_RESTRICT ranks = reinterpret_cast<const std::int32_t*>(index.rank.data());
    const auto x = hn::Set(d, place.x);
    const auto y = hn::Set(d, place.y);
    const auto time = hn::Set(d, originTime);
    const auto nearest = hn::Set(d, distances.low * std::abs(distances.low));
    const auto farthest = hn::Set(d, distances.high * distances.high);

    std::size_t count = batch.count;
    for (std::size_t j = begin; j < end; j += hn::Lanes(d)) {
        const auto dx = hn::LoadU(d, xs + j) - x;
        const auto dy = hn::LoadU(d, ys + j) - y;
        const auto delay = hn::LoadU(d, times + j) - time;
        const auto squared = hn::MulAdd(dx, dx, dy * dy);
        auto wanted = hn::And(squared >= nearest, squared < farthest);
        if constexpr (Kept == Keeping::Ranks) {
            wanted = hn::And(wanted, hn::Abs(delay) >= hn::Set(d, lags.shortest));
        }
        if constexpr (Kept == Keeping::Combed) {
            const auto periods = hn::MulAdd(delay, hn::Set(d, lags.perPeriod), hn::Set(d, lags.offset));
            wanted = hn::And(wanted, periods - hn::Floor(periods) < hn::Set(d, lags.share));
        }
        if (HWY_UNLIKELY(j + hn::Lanes(d) > end)) {
            wanted = hn::And(wanted, hn::FirstN(d, end - j));
        }
        const auto toFront = frontLoader(wanted);
        hn::StoreU(hn::TableLookupLanes(Kept == Keeping::Offsets ? dx : squared, toFront), d,
                   &batch.distances[count]);
        hn::StoreU(hn::TableLookupLanes(delay, toFront), d, &batch.delays[count]);
        if constexpr (Kept == Keeping::Offsets) {
            hn::StoreU(hn::TableLookupLanes(dy, toFront), d, &batch.scratch[count]);
        }
        if constexpr (Kept == Keeping::Ranks) {
            const auto rank = hn::PromoteTo(d, hn::LoadU(integers, ranks + j));
            hn::StoreU(hn::TableLookupLanes(rank, toFront), d, &batch.scratch[count]);
        }
        count += hn::CountTrue(d, wanted);
    }
    batch.count = count;
}

/// Unordered pairs without weights, of any origins, on their way into the table.
class Batch {
public:
    Batch(const PairPass& pass, double* table)
        : pass_(pass), comb_(combOf(pass.lags)), adder_(pass.distances, pass.lags, table) {}

    /// Takes in the pairs of one event with those of [begin, end) that are at a wanted distance.
    void collect(std::size_t origin, std::size_t begin, std::size_t end) {
        const CellIndex& index = pass_.index;
        for (; begin < end; begin += Partners::batchSize) {
            const Point place{index.x[origin], index.y[origin]};
            const std::size_t last = std::min(end, begin + Partners::batchSize);
            comb_.share < 1 ? collectStretch<Keeping::Combed>(index, place, index.time[origin], begin, last,
                                                              pass_.distances.range(), comb_, pairs_)
                            : collectStretch<Keeping::Distances>(index, place, index.time[origin], begin,
                                                                 last, pass_.distances.range(), {}, pairs_);
            if (pairs_.count >= Partners::batchSize) {
                flush();
            }
        }
    }

    void flush() {
        pass_.task.check();

        adder_.add(pairs_);
        pairs_.count = 0;
    }

private:
    Partners pairs_;
    const PairPass& pass_;
    WantedLags comb_;
    MomentAdder<false> adder_;
};

} // namespace

void addPairsOnTarget(const PairPass& pass, std::size_t begin, std::size_t end, double* table) {
    Batch batch(pass, table);
    std::vector<const CellIndex::Cell*> neighbours;
    while (begin < end) {
        pass.task.check();
        const std::size_t home = pass.index.cellOf(begin);
        const std::size_t last = std::min(end, pass.index.cell(home).end);
        pass.index.findNeighbours(home, neighbours);
        for (const CellIndex::Cell* cell : neighbours) {
            LaterRun run(*cell);
            for (std::size_t origin = begin; origin < last; ++origin) {
                if (run.moveTo(pass.index, origin, pass.distances.range().high, pass.lags.range())) {
                    batch.collect(origin, run.begin, run.end);
                }
            }
        }
        begin = last;
    }
    batch.flush();
}

void collectPartnersOnTarget(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                             double shortestLag, Partners& batch) {
    collectStretch<Keeping::Ranks>(index, batch.origin.place - index.centre(), batch.origin.time, begin, end,
                                   distances, {shortestLag}, batch);
}

void collectOffsetsOnTarget(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                            Partners& batch) {
    collectStretch<Keeping::Offsets>(index, batch.origin.place, batch.origin.time, begin, end, distances, {},
                                     batch);
}

void finishPartnersOnTarget(Partners& batch) {
    const Doubles d;
    const hn::Rebind<std::int32_t, Doubles> integers;
    // The last vector is padded with harmless values, so that no later step needs a mask.
    hn::StoreU(hn::Zero(d), d, &batch.scratch[batch.count]);
    hn::StoreU(hn::Zero(d), d, &batch.distances[batch.count]);
    for (std::size_t k = 0; k < batch.count; k += hn::Lanes(d)) {
        hn::Store(hn::Sqrt(hn::Load(d, &batch.distances[k])), d, &batch.distances[k]);
        hn::Store(hn::DemoteTo(integers, hn::Load(d, &batch.scratch[k])), integers, &batch.ranks[k]);
        hn::Store(hn::Set(d, 1.0), d, &batch.weights[k]);
    }
}

void addPartnersOnTarget(Partners& batch, const Partition& distances, const Partition& lags, double* table) {
    MomentAdder<true>(distances, lags, table).add(batch);
}

} // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(addPairsOnTarget);
HWY_EXPORT(collectPartnersOnTarget);
HWY_EXPORT(collectOffsetsOnTarget);
HWY_EXPORT(finishPartnersOnTarget);
HWY_EXPORT(addPartnersOnTarget);

void addPairs(const PairPass& pass, std::size_t begin, std::size_t end, double* table) {
    HWY_DYNAMIC_DISPATCH(addPairsOnTarget)(pass, begin, end, table);
}

void collectPartners(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                     double shortestLag, Partners& batch) {
    HWY_DYNAMIC_DISPATCH(collectPartnersOnTarget)(index, begin, end, distances, shortestLag, batch);
}

void collectOffsets(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                    Partners& batch) {
    HWY_DYNAMIC_DISPATCH(collectOffsetsOnTarget)(index, begin, end, distances, batch);
}

void finishPartners(Partners& batch) {
    HWY_DYNAMIC_DISPATCH(finishPartnersOnTarget)(batch);
}

void addPartners(Partners& batch, const Partition& distances, const Partition& lags, double* table) {
    HWY_DYNAMIC_DISPATCH(addPartnersOnTarget)(batch, distances, lags, table);
}

} // namespace stipple
#endif
