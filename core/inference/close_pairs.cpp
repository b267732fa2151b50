#include "core/inference/close_pairs.h"

#include "core/base/parallel.h"
#include "core/inference/shuffle_moments.h"

#include <utility>

namespace stipple {
namespace {

/// Most values are in the last bins.
std::size_t binAmong(std::span<const double> ends, double value) {
    std::size_t bin = ends.size() - 1;
    while (bin > 0 && value <= ends[bin - 1]) {
        --bin;
    }
    return bin;
}

/// The margin of the neighbours that are in `outer` but not in `inner`.
PairMargin marginBetween(const std::vector<std::uint32_t>& inner, const std::vector<std::uint32_t>& outer) {
    double sum = 0;
    double squares = 0;
    for (std::size_t k = 0; k < outer.size(); ++k) {
        const double count = outer[k] - inner[k];
        sum += count;
        squares += count * count;
    }
    return PairMargin::ofCounts(double(outer.size()), sum, squares);
}

void addMoments(const std::vector<PairMargin>& space, const PairMargin& time, double events,
                std::size_t column, ExpectedCounts& counts) {
    for (std::size_t row = 0; row < space.size(); ++row) {
        const ShuffleMoments ordered = shuffleMoments(space[row], time, events);
        counts.expected(row, column) += ordered.mean / 2;
        counts.variance(row, column) += ordered.variance / 4;
    }
}

} // namespace

std::vector<std::uint32_t> neighboursInTime(std::span<const Event> events, double delay) {
    std::vector<std::uint32_t> counts(events.size());
    for (std::size_t k = 0, begin = 0, end = 0; k < events.size(); ++k) {
        while (events[k].time - events[begin].time > delay) {
            ++begin;
        }
        while (end < events.size() && events[end].time - events[k].time <= delay) {
            ++end;
        }
        counts[k] = std::uint32_t(end - begin - 1);
    }
    return counts;
}

double blockOf(const Pattern& pattern, double time, double blockLength) {
    const Interval period = pattern.period();
    // The very end of the period does not begin another block.
    const double last = std::ceil(period.length() / blockLength - 1e-9) - 1;
    return blockLength > 0
               ? std::min(std::floor((time - period.low + pattern.timeRounding()) / blockLength), last)
               : 0;
}

Grid withoutFirstColumn(Grid cells) {
    for (std::size_t i = 0; i < cells.rows(); ++i) {
        for (std::size_t j = cells.columns(); j-- > 0;) {
            cells(i, j) -= cells(i, 0);
        }
    }
    return cells;
}

ClosePairs::ClosePairs(const Pattern& pattern, PairBins bins, double mostShuffled, const Task& task)
    : bins_(std::move(bins)), delays_(bins_.delays), times_(pattern.events().size()),
      pairsWithin_(bins_.distances.size()) {
    std::ranges::for_each(delays_, [&](double& delay) { delay += pattern.timeRounding(); });
    const Grid zeros(bins_.distances.size(), delays_.size());
    counts_ = laterCounts_ = {zeros, zeros, zeros};
    const std::span<const Event> all = pattern.events();
    const auto blockAt = [&](const Event& event) { return blockOf(pattern, event.time, bins_.blockLength); };
    for (std::size_t begin = 0, end = 0; begin < all.size(); begin = end) {
        end = std::size_t(std::ranges::upper_bound(all, blockAt(all[begin]), {}, blockAt) - all.begin());
        const std::span<const Event> events = all.subspan(begin, end - begin);
        if (events.size() < 2) {
            continue;
        }
        const Block& block = blocks_.emplace_back(Block{begin, {pattern, events, bins_.metric, task}});
        for (std::size_t slot = 0; slot < events.size(); ++slot) {
            times_[begin + slot] = events[block.tree.eventAt(slot)].time;
        }
        for (std::size_t row = gauges_.size(); row < bins_.distances.size(); ++row) {
            gauges_.push_back(block.tree.gaugeOf(bins_.distances[row]));
        }
        addBlock(block, events,
                 task.part(double(begin) / double(all.size()), double(end) / double(all.size())));
    }
    counts_.observed = cellsOf(counts_.observed);
    laterCounts_.observed = withoutFirstColumn(counts_.observed);
    listPairs(std::size_t(std::ranges::upper_bound(pairsWithin_, mostShuffled) - pairsWithin_.begin()), task);
}

Grid ClosePairs::sumsIn(const Block& block, const Task& task) const {
    const std::size_t events = block.tree.size();
    const std::size_t width = delays_.size() + 2;
    const std::size_t chunks = std::min<std::size_t>(events / 256 + 1, 512);
    const std::span<const double> times = std::span(times_).subspan(block.begin, events);
    const auto fill = [&](std::size_t chunk, double* table) {
        std::vector<PlaceTree::Neighbour> room;
        std::vector<std::uint32_t> inRow(gauges_.size());
        for (std::size_t slot = events * chunk / chunks; slot < events * (chunk + 1) / chunks; ++slot) {
            task.check();
            for (const auto& [other, gauge] : block.tree.neighboursOf(slot, gauges_.back(), room)) {
                const std::size_t row = binAmong(gauges_, gauge);
                ++inRow[row];
                if (const double delay = std::abs(times[other] - times[slot]); delay <= delays_.back()) {
                    ++table[row * width + binAmong(delays_, delay)];
                }
            }
            double count = 0;
            for (std::size_t row = 0; row < inRow.size(); ++row) {
                count = (bins_.cumulative ? count : 0) + std::exchange(inRow[row], 0);
                table[(row + 1) * width - 2] += count;
                table[(row + 1) * width - 1] += count * count;
            }
        }
    };
    Grid sums(gauges_.size(), width);
    sumInOrder(sums, chunks, fill, "Counting close pairs", task);
    return sums;
}

void ClosePairs::addBlock(const Block& block, std::span<const Event> events, const Task& task) {
    const auto n = double(events.size());
    const std::size_t columns = delays_.size();
    const Grid sums = sumsIn(block, task);
    allPairs_ += n * (n - 1) / 2;
    std::vector<PairMargin> space;
    double within = 0;
    for (std::size_t row = 0; row < sums.rows(); ++row) {
        space.push_back(PairMargin::ofCounts(n, sums(row, columns), sums(row, columns + 1)));
        within = (bins_.cumulative ? 0 : within) + space.back().total / 2;
        pairsWithin_[row] += within;
        for (std::size_t column = 0; column < columns; ++column) {
            counts_.observed(row, column) += sums(row, column) / 2;
        }
    }
    const std::vector<std::uint32_t> first = neighboursInTime(events, delays_.front());
    std::vector<std::uint32_t> inner(events.size());
    for (std::size_t column = 0; column < columns; ++column) {
        task.check();
        const std::vector<std::uint32_t> outer = neighboursInTime(events, delays_[column]);
        addMoments(space, marginBetween(inner, outer), n, column, counts_);
        addMoments(space, marginBetween(first, outer), n, column, laterCounts_);
        if (!bins_.cumulative) {
            inner = outer;
        }
    }
}

void ClosePairs::listPairs(std::size_t rows, const Task& task) {
    listed_.resize(rows);
    std::vector<PlaceTree::Neighbour> room;
    for (const Block& block : blocks_) {
        for (std::size_t slot = 0; rows > 0 && slot < block.tree.size(); ++slot) {
            task.check();
            for (const auto& [other, gauge] : block.tree.neighboursOf(slot, gauges_[rows - 1], room)) {
                if (other > slot) {
                    listed_[binAmong(std::span(gauges_).first(rows), gauge)].emplace_back(
                        block.begin + slot, block.begin + other);
                }
            }
        }
    }
}

Grid ClosePairs::cellsOf(Grid bins) const {
    for (std::size_t i = 0; bins_.cumulative && i < bins.rows(); ++i) {
        double inRow = 0;
        for (std::size_t j = 0; j < bins.columns(); ++j) {
            inRow += bins(i, j);
            bins(i, j) = inRow + (i > 0 ? bins(i - 1, j) : 0);
        }
    }
    return bins;
}

Grid ClosePairs::shuffled(RandomStream random) const {
    Grid bins(listed_.size(), delays_.size());
    if (listed_.empty()) {
        return bins;
    }
    std::vector<double> times = times_;
    for (const Block& block : blocks_) {
        for (std::size_t k = 1; k < block.tree.size(); ++k) {
            std::swap(times[block.begin + k], times[block.begin + random.below(k + 1)]);
        }
    }
    // Most pairs are beyond the longest delay. They are dropped without a branch, a batch at a time.
    std::array<double, 512> kept{};
    const double longest = delays_.back();
    for (std::size_t row = 0; row < listed_.size(); ++row) {
        const std::span pairs(listed_[row]);
        for (std::size_t begin = 0; begin < pairs.size(); begin += kept.size()) {
            std::size_t count = 0;
            for (const auto& [first, second] :
                 pairs.subspan(begin, std::min(kept.size(), pairs.size() - begin))) {
                const double delay = std::abs(times[first] - times[second]);
                kept[count] = delay;
                count += std::size_t(delay <= longest);
            }
            for (const double delay : std::span(kept).first(count)) {
                ++bins(row, binAmong(delays_, delay));
            }
        }
    }
    return cellsOf(std::move(bins));
}

} // namespace stipple
