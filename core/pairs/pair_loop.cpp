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

constexpr std::size_t batchSize = 512;
// A run is cut into stretches of at most a batch, and each is stored before the batch is emptied.
constexpr std::size_t capacity = 2 * batchSize + 16;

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

/// Replaces each value by its position in its piece, and adds stride times the piece's number to its offset.
void locateByArithmetic(const Partition& axis, double stride, std::size_t count, double* HWY_RESTRICT values,
                        double* HWY_RESTRICT offsets) {
    const Doubles d;
    const Partition::Repeat repeat = *axis.repeat();
    const auto start = hn::Set(d, axis.range().low);
    const auto perPeriod = hn::Set(d, 1 / repeat.period);
    const auto lastPeriod = hn::Set(d, double(axis.size()) / repeat.pieces - 1);
    const auto split = hn::Set(d, repeat.pieces == 2 ? repeat.split : HUGE_VAL);
    const auto firstCentre = hn::Set(d, repeat.split / 2);
    const auto secondCentre = hn::Set(d, (repeat.split + 1) / 2);
    const auto firstScale = hn::Set(d, 2 / std::max(repeat.split, 1e-100));
    const auto secondScale = hn::Set(d, 2 / std::max(1 - repeat.split, 1e-100));
    const auto pieceStride = hn::Set(d, stride);
    const auto periodStride = hn::Set(d, stride * repeat.pieces);
    const auto one = hn::Set(d, 1.0);
    const bool positions = axis.terms() > 1;

    for (std::size_t k = 0; k < count; k += hn::Lanes(d)) {
        const auto periods = (hn::Load(d, values + k) - start) * perPeriod;
        const auto period = hn::Clamp(hn::Floor(periods), hn::Zero(d), lastPeriod);
        const auto share = periods - period;
        const auto second = share >= split;
        const auto offset = hn::MulAdd(period, periodStride, hn::Load(d, offsets + k));
        hn::Store(offset + hn::IfThenElseZero(second, pieceStride), d, offsets + k);
        if (positions) {
            const auto position = (share - hn::IfThenElse(second, secondCentre, firstCentre)) *
                                  hn::IfThenElse(second, secondScale, firstScale);
            hn::Store(hn::Clamp(position, hn::Neg(one), one), d, values + k);
        }
    }
}

void locate(const Partition& axis, std::size_t stride, std::size_t count, double* HWY_RESTRICT values,
            double* HWY_RESTRICT offsets) {
    if (axis.repeat()) {
        locateByArithmetic(axis, double(stride), count, values, offsets);
        return;
    }
    for (std::size_t k = 0; k < count; ++k) {
        const std::size_t found = axis.find(values[k]);
        offsets[k] += double(found * stride);
        values[k] = std::clamp(2 * axis.piece(found).share(values[k]) - 1, -1.0, 1.0);
    }
}

/// Near pairs on their way into the table.
class Batch {
public:
    Batch(const PairPass& pass, double* table)
        : pass_(pass), table_(table), pieceColumns_(columnsPerPiece(pass.distances)),
          rowLength_(pass.distances.size() * pieceColumns_) {}

    /// Takes in the pairs of one event with those of [begin, end) that are at a wanted distance.
    void collect(std::size_t origin, std::size_t begin, std::size_t end) {
        for (; begin < end; begin += batchSize) {
            collectStretch(origin, begin, std::min(end, begin + batchSize));
            if (count_ >= batchSize) {
                flush();
            }
        }
    }

    void flush() {
        pass_.task.check();
        const Doubles d;
        for (std::size_t k = 0; k < count_; k += hn::Lanes(d)) {
            hn::Store(hn::Sqrt(hn::Load(d, &distances_[k])), d, &distances_[k]);
            hn::Store(hn::Zero(d), d, &offsets_[k]);
        }
        locate(pass_.distances, pieceColumns_, count_, distances_.data(), offsets_.data());
        locate(pass_.lags, rowLength_ * pass_.lags.terms(), count_, lags_.data(), offsets_.data());
        const hn::Rebind<std::int32_t, Doubles> integers;
        for (std::size_t k = 0; k < count_; k += hn::Lanes(d)) {
            hn::Store(hn::DemoteTo(integers, hn::Load(d, &offsets_[k])), integers, &cells_[k]);
        }
        if (pieceColumns_ == 1) {
            addLagMoments();
        } else if (pass_.distances.terms() <= 3 && pass_.lags.terms() == 1) {
            addQuadraticMoments();
        } else {
            addAllMoments();
        }
        count_ = 0;
    }

private:
    using Four = hn::CappedTag<double, 4>;
    alignas(64) static constexpr std::array<std::array<double, 4>, 4> unit{
        {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

    void collectStretch(std::size_t origin, std::size_t begin, std::size_t end) {
        const Doubles d;
        const double* HWY_RESTRICT xs = pass_.index.x.data();
        const double* HWY_RESTRICT ys = pass_.index.y.data();
        const double* HWY_RESTRICT times = pass_.index.time.data();
        const auto x = hn::Set(d, xs[origin]);
        const auto y = hn::Set(d, ys[origin]);
        const auto time = hn::Set(d, times[origin]);
        const Interval range = pass_.distances.range();
        const auto nearest = hn::Set(d, range.low * std::abs(range.low));
        const auto farthest = hn::Set(d, range.high * range.high);

        std::size_t count = count_;
        for (std::size_t j = begin; j < end; j += hn::Lanes(d)) {
            const auto dx = hn::LoadU(d, xs + j) - x;
            const auto dy = hn::LoadU(d, ys + j) - y;
            const auto squared = hn::MulAdd(dx, dx, dy * dy);
            auto wanted = hn::And(squared >= nearest, squared < farthest);
            if (HWY_UNLIKELY(j + hn::Lanes(d) > end)) {
                wanted = hn::And(wanted, hn::FirstN(d, end - j));
            }
            const auto toFront = frontLoader(wanted);
            hn::StoreU(hn::TableLookupLanes(squared, toFront), d, &distances_[count]);
            hn::StoreU(hn::TableLookupLanes(hn::LoadU(d, times + j) - time, toFront), d, &lags_[count]);
            count += hn::CountTrue(d, wanted);
        }
        count_ = count;
    }

    /// For a box kernel in space, which needs no powers of the distance.
    void addLagMoments() {
        const int terms = pass_.lags.terms();
        double* HWY_RESTRICT table = table_;
        if (terms == 1) {
            for (std::size_t k = 0; k < count_; ++k) {
                table[cells_[k]] += 1;
            }
            return;
        }
        for (std::size_t k = 0; k < count_; ++k) {
            double power = 1;
            for (int a = 0; a < terms; ++a, power *= lags_[k]) {
                table[cells_[k] + a * rowLength_] += power;
            }
        }
    }

    /// For the default kernels: one addition of (1, q, q², 0) for each pair.
    void addQuadraticMoments() {
        const Four d;
        double* HWY_RESTRICT table = table_;
        const std::size_t count = count_;
        for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(d)) {
            const auto constant = hn::Load(d, &unit[0][lane]);
            const auto linear = hn::Load(d, &unit[1][lane]);
            const auto square = hn::Load(d, &unit[2][lane]);
            for (std::size_t k = 0; k < count; ++k) {
                const auto q = hn::Set(d, distances_[k]);
                double* cell = table + lane + cells_[k];
                hn::Store(hn::Load(d, cell) + hn::MulAdd(hn::MulAdd(square, q, linear), q, constant), d,
                          cell);
            }
        }
    }

    void addAllMoments() {
        const Four d;
        const int terms = pass_.lags.terms();
        const std::size_t columns = pieceColumns_;
        const std::size_t rowLength = rowLength_;
        for (std::size_t k = 0; k < count_; ++k) {
            const auto p = hn::Set(d, lags_[k]);
            const auto q = hn::Set(d, distances_[k]);
            const auto fourth = (q * q) * (q * q);
            for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(d)) {
                auto powers = hn::Load(d, &unit[3][lane]);
                for (int b = 2; b >= 0; --b) {
                    powers = hn::MulAdd(powers, q, hn::Load(d, &unit[b][lane]));
                }
                for (std::size_t column = lane; column < columns; column += 4, powers = powers * fourth) {
                    double* cell = table_ + cells_[k] + column;
                    auto product = powers;
                    for (int a = 0; a < terms; ++a, cell += rowLength, product = product * p) {
                        hn::Store(hn::Load(d, cell) + product, d, cell);
                    }
                }
            }
        }
    }

    alignas(64) std::array<double, capacity> distances_{}; // squared until flush()
    alignas(64) std::array<double, capacity> lags_{};
    alignas(64) std::array<double, capacity> offsets_{};
    alignas(64) std::array<std::int32_t, capacity> cells_{};
    const PairPass& pass_;
    double* table_;
    std::size_t pieceColumns_;
    std::size_t rowLength_;
    std::size_t count_ = 0;
};

/// Pairs each origin with the later events of one cell. Both are in order of time, so the run of partners
/// at a wanted lag only ever moves forward.
void collectFromCell(const PairPass& pass, std::size_t first, std::size_t last, const CellIndex::Cell& cell,
                     Batch& batch) {
    const CellIndex& index = pass.index;
    const Interval lags = pass.lags.range();
    const double reach = pass.distances.range().high;
    std::size_t begin = cell.begin;
    std::size_t end = cell.begin;
    for (std::size_t origin = first; origin < last; ++origin) {
        const Box place{{index.x[origin], index.x[origin]}, {index.y[origin], index.y[origin]}};
        if (squaredGap(place, cell.bounds) > reach * reach) {
            continue;
        }
        const double time = index.time[origin];
        while (begin < cell.end &&
               (index.rank[begin] <= index.rank[origin] || index.time[begin] - time < lags.low)) {
            ++begin;
        }
        while (end < cell.end && index.time[end] - time < lags.high) {
            ++end;
        }
        batch.collect(origin, begin, end);
    }
}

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
            collectFromCell(pass, begin, last, *cell, batch);
        }
        begin = last;
    }
    batch.flush();
}

} // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(addPairsOnTarget);

void addPairs(const PairPass& pass, std::size_t begin, std::size_t end, double* table) {
    HWY_DYNAMIC_DISPATCH(addPairsOnTarget)(pass, begin, end, table);
}

} // namespace stipple
#endif
