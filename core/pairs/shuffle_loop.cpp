// Highway compiles this file once for each instruction set.

#include "core/pairs/shuffle_loop.h"

#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/pairs/shuffle_loop.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, shuffleLanes>;

using Cells = hn::RebindToUnsigned<Doubles>;

/// Each stage takes this many pairs before the next begins, so that none waits for what was just stored.
constexpr std::size_t blockSize = 32;

struct LaneBlock {
    alignas(64) std::array<std::uint64_t, blockSize * shuffleLanes> cells;
    alignas(64) std::array<double, blockSize * shuffleLanes> weights;
};

/// Finds the table's row for each time lag, where the cuts repeat. Between two powers of two, the leading
/// bits of a number are its whole part, so a shift takes the place of rounding and conversion.
template <bool TwoPieces>
class RowByArithmetic {
public:
    explicit RowByArithmetic(const Partition& lags) : perPeriod_(1 / lags.repeat()->period) {
        const std::size_t periods = lags.size() / pieces;
        const auto wholeBits = int(std::bit_width(periods + 1));
        fractionBits_ = std::numeric_limits<double>::digits - 1 - wholeBits;
        least_ = std::ldexp(1, wholeBits);
        greatest_ = least_ + double(periods + 1);
        offset_ = least_ + 1 - lags.range().low * perPeriod_;
        toSecond_ = std::uint64_t(std::ldexp(1 - lags.repeat()->split, fractionBits_));
        toSecond_ -= toSecond_ > 0 ? 1 : 0;
        origin_ = ((std::bit_cast<std::uint64_t>(least_) >> fractionBits_) + 1) * pieces - spareRows;
    }

    HWY_INLINE auto operator()(hn::Vec<Doubles> lag) const {
        const Doubles d;
        const Cells u;
        const auto bits =
            hn::BitCast(u, hn::Clamp(hn::MulAdd(lag, hn::Set(d, perPeriod_), hn::Set(d, offset_)),
                                     hn::Set(d, least_), hn::Set(d, greatest_)));
        const auto shift = hn::Set(u, std::uint64_t(fractionBits_));
        if constexpr (TwoPieces) {
            return (bits >> shift) + ((bits + hn::Set(u, toSecond_)) >> shift);
        } else {
            return bits >> shift;
        }
    }

    /// The number that it gives for the first row.
    std::uint64_t origin() const { return origin_; }

private:
    static constexpr std::size_t pieces = TwoPieces ? 2 : 1;

    double perPeriod_;
    double offset_;
    double least_;
    double greatest_;
    int fractionBits_;
    std::uint64_t toSecond_;
    std::uint64_t origin_;
};

struct RowBySearch {
    const Partition& lags;

    HWY_INLINE auto operator()(hn::Vec<Doubles> lag) const {
        std::array<double, shuffleLanes> values{};
        std::array<std::uint64_t, shuffleLanes> rows{};
        hn::StoreU(lag, Doubles(), values.data());
        for (std::size_t lane = 0; lane < hn::Lanes(Doubles()); ++lane) {
            const double value = values[lane];
            rows[lane] =
                value < lags.range().low || value >= lags.range().high ? 0 : spareRows + lags.find(value);
        }
        return hn::LoadU(Cells(), rows.data());
    }

    static std::uint64_t origin() { return 0; }
};

/// Fills a block with the cells of some pairs, and with the sums of the weights of their two orders.
template <LagWeight::Kind Kind, bool Weighted, class Locate>
void prepare(const ListedPairs& pairs, std::size_t begin, std::size_t count, const LaneValues values,
             const LagWeight weight, const Locate rowOf, LaneBlock& block) {
    const Doubles d;
    const Cells u;
    const std::uint32_t* firsts = &pairs.first[begin];
    const std::uint32_t* seconds = &pairs.second[begin];
    const double* theres = pairs.there.empty() ? nullptr : &pairs.there[begin];
    const double* backs = pairs.back.empty() ? nullptr : &pairs.back[begin];
    const auto centre = hn::Set(d, weight.period.centre());
    const auto half = hn::Set(d, weight.period.length() / 2 + weight.rounding);
    const auto length = hn::Set(d, weight.period.length());
    for (std::size_t lane = 0; lane < shuffleLanes; lane += hn::Lanes(d)) {
        const auto own = hn::Iota(u, lane) - hn::Set(u, rowOf.origin() * shuffleLanes);
        for (std::size_t k = 0; k < count; ++k) {
            const std::size_t i = firsts[k] * shuffleLanes + lane;
            const std::size_t j = seconds[k] * shuffleLanes + lane;
            const auto first = hn::Load(d, values.times + i);
            const auto second = hn::Load(d, values.times + j);
            const auto ahead = first - second;
            hn::Store(hn::ShiftLeft<std::countr_zero(shuffleLanes)>(rowOf(hn::Abs(ahead))) + own, u,
                      &block.cells[k * shuffleLanes + lane]);
            if constexpr (Weighted) {
                auto there = theres ? hn::Set(d, theres[k]) : hn::Set(d, 1.0);
                auto back = theres ? hn::Set(d, backs[k]) : there;
                if (values.asFirst != nullptr) {
                    there = there * hn::Load(d, values.asFirst + i) * hn::Load(d, values.asSecond + j);
                    back = back * hn::Load(d, values.asFirst + j) * hn::Load(d, values.asSecond + i);
                }
                if constexpr (Kind == LagWeight::Kind::Doubling) {
                    there = hn::IfThenElse(hn::Abs(first - centre + ahead) > half, there + there, there);
                    back = hn::IfThenElse(hn::Abs(second - centre - ahead) > half, back + back, back);
                }
                auto both = there + back;
                if constexpr (Kind == LagWeight::Kind::InverseOverlap) {
                    const auto left = length - hn::Abs(ahead);
                    both = hn::IfThenElseZero(left > hn::Zero(d), both / left);
                }
                hn::Store(both, d, &block.weights[k * shuffleLanes + lane]);
            }
        }
    }
}

void addWeights(const LaneBlock& block, std::size_t count, double* HWY_RESTRICT table) {
    for (std::size_t k = 0; k < count * shuffleLanes; k += shuffleLanes) {
#pragma GCC unroll 8
        for (std::size_t lane = k; lane < k + shuffleLanes; ++lane) {
            table[block.cells[lane]] += block.weights[lane];
        }
    }
}

void addPowers(const LaneBlock& block, std::span<const double> positions, std::size_t columns,
               double* HWY_RESTRICT table) {
    const hn::CappedTag<double, 4> d;
    alignas(64) static constexpr std::array<std::array<double, 4>, 4> unit{
        {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    for (std::size_t column = 0; column < columns; column += hn::Lanes(d)) {
        for (std::size_t k = 0; k < positions.size(); ++k) {
            const auto q = hn::Set(d, positions[k]);
            auto powers = hn::Load(d, &unit[3][column % 4]);
            for (int power = 2; power >= 0; --power) {
                powers = hn::MulAdd(powers, q, hn::Load(d, &unit[power][column % 4]));
            }
            for (std::size_t done = 4; done <= column; done += 4) {
                powers = powers * (q * q) * (q * q);
            }
#pragma GCC unroll 8
            for (std::size_t lane = k * shuffleLanes; lane < (k + 1) * shuffleLanes; ++lane) {
                double* cell = table + column + block.cells[lane] * columns;
                hn::Store(hn::MulAdd(powers, hn::Set(d, block.weights[lane]), hn::Load(d, cell)), d, cell);
            }
        }
    }
}

template <class Locate>
void addAll(const ListedPairs& pairs, const LaneValues& values, const LagWeight& weight, const Locate& rowOf,
            std::size_t columns, double* table) {
    using enum LagWeight::Kind;
    const auto prepareBlock = weight.kind == Doubling         ? prepare<Doubling, true, Locate>
                              : weight.kind == InverseOverlap ? prepare<InverseOverlap, true, Locate>
                              : pairs.there.empty() && values.asFirst == nullptr
                                  ? prepare<None, false, Locate>
                                  : prepare<None, true, Locate>;
    LaneBlock block{};
    block.weights.fill(2);
    for (std::size_t begin = 0; begin < pairs.first.size(); begin += blockSize) {
        const std::size_t count = std::min(blockSize, pairs.first.size() - begin);
        prepareBlock(pairs, begin, count, values, weight, rowOf, block);
        columns == 1 ? addWeights(block, count, table)
                     : addPowers(block, std::span(pairs.positions).subspan(begin, count), columns, table);
    }
}

void addShuffledPairsOnTarget(const ListedPairs& pairs, const LaneValues& values, const Partition& lags,
                              const LagWeight& weight, std::size_t columns, double* table) {
    if (!lags.repeat()) {
        addAll(pairs, values, weight, RowBySearch{lags}, columns, table);
    } else if (lags.repeat()->pieces == 2) {
        addAll(pairs, values, weight, RowByArithmetic<true>(lags), columns, table);
    } else {
        addAll(pairs, values, weight, RowByArithmetic<false>(lags), columns, table);
    }
}

} // namespace
} // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(addShuffledPairsOnTarget);

void addShuffledPairs(const ListedPairs& pairs, const LaneValues& values, const Partition& lags,
                      const LagWeight& weight, std::size_t columns, double* table) {
    HWY_DYNAMIC_DISPATCH(addShuffledPairsOnTarget)(pairs, values, lags, weight, columns, table);
}

} // namespace stipple
#endif
