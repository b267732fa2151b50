#include "core/inference/mantel.h"

#include "core/base/grid.h"
#include "core/base/parallel.h"
#include "core/inference/permutation.h"
#include "core/inference/shuffle_moments.h"

#include <Eigen/Core>

namespace stipple {
namespace {

/// This many orders of the times are processed together, so that each distance is computed once for all of
/// them.
constexpr std::size_t lanes = 16;
using Lanes = Eigen::Array<double, lanes, 1>;

double distanceBetween(const Event& a, const Event& b) {
    return std::sqrt(dot(a.place - b.place, a.place - b.place));
}

/// The mean and standard deviation over the pairs.
struct Spread {
    double mean;
    double sd;
};

/// Takes the sums of (value - shift) and of its square. The sd is NaN if the values differ only by rounding.
Spread spreadOf(double shift, double sum, double squares, double pairs) {
    const double variance = squares / pairs - std::pow(sum / pairs, 2);
    const double mean = shift + sum / pairs;
    return {mean, variance > 1e-20 * mean * mean ? std::sqrt(variance) : undefined};
}

std::pair<Spread, Spread> spreadsOf(std::span<const Event> events, const Task& task) {
    const double distance = distanceBetween(events[0], events[1]);
    const double lag = events[1].time - events[0].time;
    const std::size_t chunks = events.size() / 64 + 1;
    Grid sums(1, 4);
    const auto fill = [&](std::size_t chunk, double* table) {
        Eigen::Array4d sum = Eigen::Array4d::Zero();
        for (std::size_t i = chunk; i < events.size(); i += chunks) {
            task.check();
            for (std::size_t j = 0; j < i; ++j) {
                const double d = distanceBetween(events[i], events[j]) - distance;
                const double tau = events[i].time - events[j].time - lag;
                sum += Eigen::Array4d(d, d * d, tau, tau * tau);
            }
        }
        std::copy(sum.begin(), sum.end(), table);
    };
    sumInOrder(sums, chunks, fill, "Summing over pairs", task);
    const double pairs = double(events.size()) * double(events.size() - 1) / 2;
    return {spreadOf(distance, sums(0, 0), sums(0, 1), pairs), spreadOf(lag, sums(0, 2), sums(0, 3), pairs)};
}

Lanes sumsOfProducts(std::span<const Event> events, const std::vector<Lanes>& times, double meanDistance,
                     const Task& task) {
    Lanes total = Lanes::Zero();
    for (std::size_t i = 1; i < events.size(); ++i) {
        task.check();
        Lanes sum = Lanes::Zero();
        for (std::size_t j = 0; j < i; ++j) {
            sum += (distanceBetween(events[i], events[j]) - meanDistance) * (times[i] - times[j]).abs();
        }
        total += sum;
    }
    return total;
}

} // namespace

std::vector<double> mantelCorrelations(std::span<const Event> events, std::size_t shuffles,
                                       RandomStream random, const Task& task) {
    const std::pair<Spread, Spread> spreads = spreadsOf(events, task);
    const double scale =
        spreads.first.sd * spreads.second.sd * double(events.size()) * double(events.size() - 1) / 2;
    std::vector<double> correlations((shuffles / lanes + 1) * lanes);
    const auto work = [&](std::size_t batch) {
        std::vector<Lanes> times(events.size());
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const std::size_t number = batch * lanes + lane;
            const std::vector<std::uint32_t> order = randomOrder(events.size(), random.branch(number));
            for (std::size_t k = 0; k < events.size(); ++k) {
                times[k](Eigen::Index(lane)) = events[number == 0 ? k : order[k]].time;
            }
        }
        Lanes::Map(&correlations[batch * lanes]) =
            sumsOfProducts(events, times, spreads.first.mean, task) / scale;
    };
    forEachInTurn(correlations.size() / lanes, work, "Shuffling the times", task);
    correlations.resize(shuffles + 1);
    return correlations;
}

MantelMoments mantelMoments(std::span<const Event> events, const Task& task) {
    const auto size = std::ssize(events);
    const auto n = double(size);
    const auto column = [&](const auto& valueOf) {
        return Eigen::ArrayXd(
            Eigen::ArrayXd::NullaryExpr(size, [&](Eigen::Index k) { return valueOf(events[k]); }));
    };
    const Eigen::ArrayXd x = column([](const Event& event) { return event.place.x; });
    const Eigen::ArrayXd y = column([](const Event& event) { return event.place.y; });
    const Eigen::ArrayXd t = column([](const Event& event) { return event.time; });
    // For each event, the sums over the others of d, d², τ, τ² and dτ.
    Eigen::ArrayXXd rows(size, 5);
    constexpr Eigen::Index chunk = 64;
    forEachInTurn(
        std::size_t((size + chunk - 1) / chunk),
        [&](std::size_t number) {
            for (auto i = Eigen::Index(number) * chunk; i < std::min(Eigen::Index(number + 1) * chunk, size);
                 ++i) {
                task.check();
                const Eigen::ArrayXd d = ((x - x[i]).square() + (y - y[i]).square()).sqrt();
                const auto lags = (t - t[i]).abs();
                rows.row(i) << d.sum(), d.square().sum(), lags.sum(), lags.square().sum(), (d * lags).sum();
            }
        },
        "Summing over pairs", task);
    const auto marginOf = [&](Eigen::Index k) {
        return PairMargin{rows.col(k).sum(), rows.col(k + 1).sum(),
                          (rows.col(k) - rows.col(k).mean()).square().sum()};
    };
    const auto sdOf = [&](Eigen::Index k) {
        return spreadOf(0, marginOf(k).total, marginOf(k).squares, n * (n - 1)).sd;
    };
    const ShuffleMoments moments = shuffleMoments(marginOf(0), marginOf(2), n);
    const double scale = n * (n - 1) * sdOf(0) * sdOf(2);
    return {(rows.col(4).sum() - moments.mean) / scale, std::sqrt(moments.variance) / scale};
}

} // namespace stipple
