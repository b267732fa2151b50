#include "core/inference/kernel_margins.h"

#include "core/base/parallel.h"
#include "core/pairs/pair_histogram.h"
#include "core/pairs/place_tree.h"

#include <utility>

namespace stipple {
namespace {

/// The most evaluations of the kernel that exact margins may take.
constexpr double mostExactWork = 1.5e8;
constexpr std::size_t mostBinnedOrigins = 10'000;
constexpr std::size_t fewestBinnedOrigins = 2000;
constexpr double mostBinnedPairs = 4e8;

/// The sums over events that make a margin.
struct MarginSums {
    double total = 0;
    double squares = 0;
    double squaredRows = 0;

    PairMargin of(double events) const {
        return {total, squares, std::max(squaredRows - total * total / events, 0.0)};
    }
};

/// The box has its full height at the ties on its edge.
double weightAt(const Kernel& kernel, double offset) {
    return kernel(kernel.isBox() ? 0 : offset);
}

/// The distinct times, since rounded ones are far fewer than the events.
struct TimeRuns {
    explicit TimeRuns(std::span<const Event> events) {
        for (std::size_t k = 0; k < events.size(); ++k) {
            if (times.empty() || events[k].time != times.back()) {
                times.push_back(events[k].time);
                before.push_back(double(k));
            }
        }
        before.push_back(double(events.size()));
    }

    double countAt(std::size_t run) const { return before[run + 1] - before[run]; }

    std::vector<double> times;
    /// The number of earlier events, and last that of all.
    std::vector<double> before;
};

PairMargin timeMarginAt(const TimeRuns& distinct, const Kernel& kernel, double lag, double rounding) {
    const std::vector<double>& times = distinct.times;
    const double reach = kernel.reach() + rounding;
    const double ownWeight = lag <= reach ? weightAt(kernel, lag) : 0;
    const double peak = kernel(0);
    MarginSums sums;
    // The runs under the kernel before and after the current one. They only ever move forward.
    std::array<std::size_t, 4> ends{};
    for (std::size_t own = 0; own < times.size(); ++own) {
        const auto advance = [&](std::size_t& end, std::size_t limit, double delay) {
            while (end < limit && times[end] - times[own] < delay) {
                ++end;
            }
        };
        ends[2] = std::max(ends[2], own + 1);
        ends[3] = std::max(ends[3], own + 1);
        advance(ends[0], own, -lag - reach);
        advance(ends[1], own, -lag + reach);
        advance(ends[2], times.size(), lag - reach);
        advance(ends[3], times.size(), lag + reach);
        double row = ownWeight * (distinct.countAt(own) - 1);
        double squares = ownWeight * row;
        for (const auto& [begin, end] : {std::pair{ends[0], ends[1]}, {ends[2], ends[3]}}) {
            const double flat = kernel.isBox() ? peak * (distinct.before[end] - distinct.before[begin]) : 0;
            row += flat;
            squares += peak * flat;
            for (std::size_t other = begin; !kernel.isBox() && other < end; ++other) {
                const double weight = kernel(std::abs(times[other] - times[own]) - lag);
                row += distinct.countAt(other) * weight;
                squares += distinct.countAt(other) * weight * weight;
            }
        }
        sums.total += distinct.countAt(own) * row;
        sums.squares += distinct.countAt(own) * squares;
        sums.squaredRows += distinct.countAt(own) * row * row;
    }
    return sums.of(distinct.before.back());
}

} // namespace

std::optional<std::vector<PairMargin>> exactSpaceMargins(const Pattern& pattern, const Smoothing& space,
                                                         const Task& task) {
    const std::vector<double>& lags = space.lags;
    const double reach = space.kernel.reach() + pattern.distanceRounding();
    const double farthest = lags.back() + reach;
    const PlaceTree tree(pattern, pattern.events(), Metric::Euclidean, task);
    const double lagsUnderKernel = 1 + double(lags.size()) * std::min(2 * reach / farthest, 1.0);
    if (2 * tree.roughPairsWithin(farthest) * lagsUnderKernel + double(tree.size() * lags.size()) >
        mostExactWork) {
        return std::nullopt;
    }
    const std::size_t chunks = std::min<std::size_t>(tree.size() / 64 + 1, 256);
    const auto fill = [&](std::size_t chunk, double* table) {
        std::vector<PlaceTree::Neighbour> room;
        std::vector<double> rows(lags.size());
        for (std::size_t slot = tree.size() * chunk / chunks; slot < tree.size() * (chunk + 1) / chunks;
             ++slot) {
            task.check();
            for (const PlaceTree::Neighbour& neighbour :
                 tree.neighboursOf(slot, tree.gaugeOf(farthest), room)) {
                const double distance = tree.distanceOf(neighbour.gauge);
                for (auto k = std::size_t(std::ranges::lower_bound(lags, distance - reach) - lags.begin());
                     k < lags.size() && lags[k] <= distance + reach; ++k) {
                    const double weight = weightAt(space.kernel, distance - lags[k]);
                    rows[k] += weight;
                    table[3 * k + 1] += weight * weight;
                }
            }
            for (std::size_t k = 0; k < lags.size(); ++k) {
                const double row = std::exchange(rows[k], 0);
                table[3 * k] += row;
                table[3 * k + 2] += row * row;
            }
        }
    };
    Grid sums(lags.size(), 3);
    sumInOrder(sums, chunks, fill, "Finding the band", task.part(0, 1));
    std::vector<PairMargin> margins(lags.size());
    for (std::size_t k = 0; k < lags.size(); ++k) {
        margins[k] = MarginSums{sums(k, 0), sums(k, 1), sums(k, 2)}.of(double(tree.size()));
    }
    return margins;
}

std::optional<std::vector<PairMargin>> exactTimeMargins(const Pattern& pattern, const Smoothing& time,
                                                        const Task& task) {
    const TimeRuns distinct(pattern.events());
    const auto count = double(distinct.times.size());
    const double share = std::min(4 * time.kernel.reach() / pattern.period().length(), 1.0);
    if (!time.kernel.isBox() && count * count * share * double(time.lags.size()) > mostExactWork) {
        return std::nullopt;
    }
    std::vector<PairMargin> margins(time.lags.size());
    const auto work = [&](std::size_t k) {
        margins[k] = timeMarginAt(distinct, time.kernel, time.lags[k], pattern.timeRounding());
    };
    forEachInTurn(margins.size(), work, "Finding the band", task.quiet());
    return margins;
}

BinnedMargins::BinnedMargins(Partition bins, bool atCentres, std::size_t events, std::size_t origins,
                             const std::function<Counter()>& makeCounter, const Task& task)
    : bins_(std::move(bins)), atCentres_(atCentres), events_(double(events)), origins_(double(origins)),
      sums_(bins_.size() + 1, bins_.size()) {
    constexpr std::size_t chunks = 8;
    const std::size_t size = bins_.size();
    const auto fill = [&](std::size_t chunk, double* table) {
        const Counter count = makeCounter();
        std::vector<double> row(size);
        for (std::size_t k = chunk; k < origins; k += chunks) {
            task.check();
            std::ranges::fill(row, 0);
            count((2 * k + 1) * events / (2 * origins), row);
            for (std::size_t a = 0; a < size; ++a) {
                const double own = row[a];
                table[size * size + a] += own;
                for (std::size_t b = own > 0 ? a : size; b < size; ++b) {
                    table[a * size + b] += own * row[b];
                }
            }
        }
    };
    sumInOrder(sums_, chunks, fill, "Finding the band", task.part(0, 1));
}

BinnedMargins BinnedMargins::inSpace(const Pattern& pattern, double reach, const Task& task) {
    constexpr std::size_t bins = 512;
    const PlaceTree tree(pattern, pattern.events(), Metric::Euclidean, task);
    const double neighbours = 1 + 2 * tree.roughPairsWithin(reach) / double(tree.size());
    const std::size_t origins =
        std::clamp(std::size_t(mostBinnedPairs / neighbours), fewestBinnedOrigins, mostBinnedOrigins);
    const auto makeCounter = [&]() -> Counter {
        return [&, room = std::vector<PlaceTree::Neighbour>()](std::size_t slot,
                                                               std::vector<double>& row) mutable {
            for (const PlaceTree::Neighbour& neighbour : tree.neighboursOf(slot, tree.gaugeOf(reach), room)) {
                ++row[std::min(std::size_t(tree.distanceOf(neighbour.gauge) / reach * bins), bins - 1)];
            }
        };
    };
    return {Partition::even({0, reach}, bins, 1), false,       tree.size(),
            std::min(origins, tree.size()),       makeCounter, task};
}

BinnedMargins BinnedMargins::inTime(const Pattern& pattern, double reach, const Task& task) {
    const Partition bins = timeBins(reach, pattern.timeStep(), pattern.timeStep() > 0 ? 256 : 512);
    const std::vector<double> times = timesOf(pattern.events());
    const auto makeCounter = [&]() -> Counter {
        return [&](std::size_t own, std::vector<double>& row) {
            double nearer = 1; // the event itself
            for (std::size_t bin = 0; bin < row.size(); ++bin) {
                const double delay = bins.piece(bin).high;
                const auto within = double(std::ranges::lower_bound(times, times[own] + delay) -
                                           std::ranges::upper_bound(times, times[own] - delay));
                row[bin] = within - std::exchange(nearer, within);
            }
        };
    };
    return {bins,         bins.piece(0).length() < 1.5 * pattern.timeStep(),
            times.size(), std::min(times.size(), mostBinnedOrigins),
            makeCounter,  task};
}

std::vector<PairMargin> BinnedMargins::operator()(const Smoothing& smoothing) const {
    const Grid weights = binWeights(bins_, smoothing, atCentres_);
    const std::size_t size = bins_.size();
    const double scale = events_ / origins_;
    std::vector<PairMargin> margins;
    std::vector<double> products(size);
    for (std::size_t lag = 0; lag < weights.rows(); ++lag) {
        const std::span<const double> weight = weights.values().subspan(lag * size, size);
        std::size_t end = size;
        while (end > 0 && weight[end - 1] == 0) {
            --end;
        }
        MarginSums sums;
        std::ranges::fill(products, 0);
        for (std::size_t a = 0; a < end; ++a) {
            const double own = weight[a];
            sums.total += own * sums_(size, a);
            sums.squares += own * own * sums_(size, a);
            sums.squaredRows += own * (2 * products[a] + own * sums_(a, a));
            const std::span<const double> row = sums_.values().subspan(a * size, size);
            for (std::size_t b = own != 0 ? a + 1 : end; b < end; ++b) {
                products[b] += own * row[b];
            }
        }
        const PairMargin ofOrigins = sums.of(origins_);
        margins.push_back({scale * ofOrigins.total, scale * ofOrigins.squares, scale * ofOrigins.spread});
    }
    return margins;
}

} // namespace stipple
