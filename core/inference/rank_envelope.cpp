#include "core/inference/rank_envelope.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace stipple {
namespace {

using Rank = std::uint16_t;

constexpr Rank unranked = 0xffff;
constexpr float none = std::numeric_limits<float>::quiet_NaN();
/// Cells are taken this many at a time, so that each curve's memory is read and written in whole cache lines.
constexpr std::size_t block = 32;

/// A value and the number of its curve, as an integer that sorts as the value does.
class Key {
public:
    static std::uint64_t of(float value, std::size_t curve) {
        const auto bits = std::bit_cast<std::uint32_t>(value + 0.0F); // makes -0 a tie with 0
        return std::uint64_t((bits & sign) != 0 ? ~bits : bits | sign) << 32 | curve;
    }
    static float value(std::uint64_t key) {
        const auto bits = std::uint32_t(key >> 32);
        return std::bit_cast<float>((bits & sign) != 0 ? bits & ~sign : ~bits);
    }
    static std::size_t curve(std::uint64_t key) { return std::uint32_t(key); }

private:
    static constexpr std::uint32_t sign = 0x8000'0000;
};

class Ranking {
public:
    Ranking(std::span<const Curve* const> curves, double alpha)
        : curves_(curves), cells_(curves.front()->size()), alpha_(alpha),
          ranks_(largeVector<Rank>(curves.size() * cells_)) {
        const Curve blank(cells_, none);
        found_ = {1, {blank, blank}, {blank, blank}, blank};
    }

    RankEnvelopes run(const Task& task) {
        forEachRange((cells_ + block - 1) / block, [&](std::size_t begin, std::size_t end) {
            const hwy::Sorter sorter;
            std::vector<std::vector<std::uint64_t>> columns(block);
            for (std::size_t k = begin; k < end; ++k) {
                task.check();
                rankBlock(k * block, sorter, columns);
            }
        });
        forEachRange(curves_.size(), [&](std::size_t begin, std::size_t end) {
            const hwy::Sorter sorter;
            for (std::size_t curve = begin; curve < end; ++curve) {
                task.check();
                sorter(ranksOf(curve).data(), cells_, hwy::SortAscending());
            }
        });
        const std::vector<std::size_t> counts = atLeastAsExtreme();
        found_.pValue = double(counts.front()) / double(curves_.size());
        for (std::size_t curve = 0; curve < curves_.size(); ++curve) {
            task.check();
            if (double(counts[curve]) / double(curves_.size()) > alpha_) {
                widen(*curves_[curve]);
            }
        }
        return std::move(found_);
    }

private:
    std::span<Rank> ranksOf(std::size_t curve) { return {&ranks_[curve * cells_], cells_}; }

    void rankBlock(std::size_t first, const hwy::Sorter& sorter,
                   std::vector<std::vector<std::uint64_t>>& columns) {
        const std::size_t width = std::min(block, cells_ - first);
        std::ranges::for_each(columns, [](std::vector<std::uint64_t>& column) { column.clear(); });
        for (std::size_t curve = 0; curve < curves_.size(); ++curve) {
            for (std::size_t k = 0; k < width; ++k) {
                ranksOf(curve)[first + k] = unranked;
                if (const float value = (*curves_[curve])[first + k]; !std::isnan(value)) {
                    columns[k].push_back(Key::of(value, curve));
                }
            }
        }
        for (std::size_t k = 0; k < width; ++k) {
            if (2 * columns[k].size() > curves_.size()) {
                sorter(columns[k].data(), columns[k].size(), hwy::SortAscending());
                rankCell(first + k, columns[k]);
            }
        }
    }

    void rankCell(std::size_t cell, std::vector<std::uint64_t>& sorted) {
        for (std::size_t begin = 0, end = 0; begin < sorted.size(); begin = end) {
            while (end < sorted.size() && sorted[end] >> 32 == sorted[begin] >> 32) {
                ++end;
            }
            const std::size_t fromBelow = begin + 1 + end; // twice the mid-rank
            const auto rank = Rank(std::min(fromBelow, 2 * (sorted.size() + 1) - fromBelow));
            for (std::size_t k = begin; k < end; ++k) {
                ranksOf(Key::curve(sorted[k]))[cell] = rank;
            }
        }
        std::erase_if(sorted, [](std::uint64_t key) { return Key::curve(key) == 0; });
        const std::size_t k = pointwiseRank(sorted.size(), alpha_);
        found_.pointwise.lower[cell] = Key::value(sorted[k - 1]);
        found_.pointwise.upper[cell] = Key::value(sorted[sorted.size() - k]);
        found_.median[cell] =
            std::midpoint(Key::value(sorted[(sorted.size() - 1) / 2]), Key::value(sorted[sorted.size() / 2]));
        found_.global.lower[cell] = HUGE_VALF;
        found_.global.upper[cell] = -HUGE_VALF;
    }

    /// For each curve, how many curves have sorted ranks that come no later than its own in lexicographic
    /// order.
    std::vector<std::size_t> atLeastAsExtreme() {
        std::vector<std::size_t> order(curves_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
            return std::ranges::lexicographical_compare(ranksOf(a), ranksOf(b));
        });
        std::vector<std::size_t> counts(order.size());
        for (std::size_t k = order.size(); k-- > 0;) {
            const bool tied =
                k + 1 < order.size() && std::ranges::equal(ranksOf(order[k]), ranksOf(order[k + 1]));
            counts[order[k]] = tied ? counts[order[k + 1]] : k + 1;
        }
        return counts;
    }

    /// A comparison with NaN is false, which passes over gaps and keeps cells that take no part undefined.
    void widen(const Curve& curve) {
        Bounds& bounds = found_.global;
        for (std::size_t cell = 0; cell < cells_; ++cell) {
            bounds.lower[cell] = std::min(bounds.lower[cell], curve[cell]);
            bounds.upper[cell] = std::max(bounds.upper[cell], curve[cell]);
        }
    }

    std::span<const Curve* const> curves_;
    std::size_t cells_;
    double alpha_;
    /// The ranks, curve by curve. Each is counted from the nearer end, and doubled.
    std::vector<Rank> ranks_;
    RankEnvelopes found_;
};

} // namespace

std::size_t pointwiseRank(std::size_t simulations, double alpha) {
    return std::max<std::size_t>(std::size_t(alpha * double(simulations + 1) / 2 + 1e-9), 1);
}

RankEnvelopes rankEnvelopes(std::span<const Curve* const> curves, double alpha, const Task& task) {
    return Ranking(curves, alpha).run(task);
}

} // namespace stipple
