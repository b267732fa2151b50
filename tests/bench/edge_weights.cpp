// 20,000 uniform events, 32 × 32 lags to a quarter, the isotropic correction: in the unit square and in the
// window of the forest fires.

#include "core/base/text.h"
#include "core/data/dataset.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "tests/bench/targets.h"
#include "tests/support/estimates.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <benchmark/benchmark.h>

#include <numbers>

namespace stipple::bench::edge_weights_bench {
namespace {

constexpr int lagCount = 32;
constexpr double lagStep = 0.25 / lagCount;
constexpr double eventCount = 20'000;
/// Near the plug-in values, as shares of the window's shorter side and of the period.
constexpr double epsilon = 0.012;
constexpr double delta = 0.005;

/// A square has a quicker way of its own, so the cost of vertices is judged against one with a corner moved.
enum class Shape { Square, Skewed, Fires };

const Pattern& pattern(Shape shape) {
    const auto make = [](const Window& window) {
        test::Random random(1);
        return test::uniformPattern(random, window, {0, 1}, std::size_t(eventCount));
    };
    static const Pattern inSquare = make(test::squareWindow(1));
    static const Pattern inFires = make(loadDataset(exampleNamed("clm-fires").source).pattern().window());
    static const Pattern inSkewed = make(test::windowOfRings({{{0, 0}, {1, 0}, {1, 1}, {0.001, 1}}}));
    return shape == Shape::Fires ? inFires : shape == Shape::Skewed ? inSkewed : inSquare;
}

Outcome estimateOf(const PatternCache& cache, const std::string& statistic, const std::string& weights) {
    const double side = cache.pattern().window().bounds().shorterSide();
    Settings settings{{"r", exactText(side * lagStep) + ":" + exactText(side / 4) + ":32"},
                      {"t", "0.0078125:0.25:32"},
                      {"edge-weights", weights}};
    if (statistic != "k") {
        settings.insert(
            {{"space-bandwidth", exactText(side * epsilon)}, {"time-bandwidth", exactText(delta)}});
    }
    return evaluate(methodNamed(statistic), {cache, settings});
}

/// Ripley's closed form for a rectangle, where a circle meets two sides at most; and the weight in time.
double weightInSquare(const Event& event, double d, double tau) {
    const double a = std::min(event.place.x, 1 - event.place.x);
    const double b = std::min(event.place.y, 1 - event.place.y);
    const double halves = (a < d ? std::acos(a / d) : 0) + (b < d ? std::acos(b / d) : 0);
    const double outside = a * a + b * b < d * d ? halves + std::numbers::pi / 2 : 2 * halves;
    return (event.time - tau >= 0 && event.time + tau <= 1 ? 1 : 2) / (1 - outside / (2 * std::numbers::pi));
}

/// Each pair once, with far ones dropped before the square root.
template <class Add>
void forEachNearPair(double reach, double timeReach, const Add& add) {
    const std::span<const Event> all = pattern(Shape::Square).events();
    for (std::size_t a = 0; a < all.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const Point offset = all[a].place - all[b].place;
            const double tau = std::abs(all[a].time - all[b].time);
            if (dot(offset, offset) <= reach * reach && tau <= timeReach) {
                const double d = std::sqrt(dot(offset, offset));
                add(d, tau,
                    (weightInSquare(all[a], d, tau) + weightInSquare(all[b], d, tau)) /
                        (eventCount * (eventCount - 1)));
            }
        }
    }
}

Grid scalarK() {
    Grid sums(lagCount, lagCount);
    forEachNearPair(0.25, 0.25, [&](double d, double tau, double weight) {
        sums(int(d / lagStep), int(tau / lagStep)) += weight;
    });
    for (int i = 0; i < lagCount; ++i) {
        double inRow = 0;
        for (int j = 0; j < lagCount; ++j) {
            inRow += sums(i, j);
            sums(i, j) = inRow + (i > 0 ? sums(i - 1, j) : 0);
        }
    }
    return sums;
}

Grid scalarCorrelation() {
    Grid sums(lagCount, lagCount);
    forEachNearPair(0.25 + epsilon, 0.25 + delta, [&](double d, double tau, double weight) {
        for (int i = std::max(int((d - epsilon) / lagStep), 0);
             i < std::min(int((d + epsilon) / lagStep), lagCount); ++i) {
            const double r = (i + 1) * lagStep;
            const double z = (d - r) / epsilon;
            const double term = weight * 0.375 / (epsilon * delta) * (1 - z * z) / (4 * std::numbers::pi * r);
            for (int j = std::max(int((tau - delta) / lagStep), 0);
                 j < std::min(int((tau + delta) / lagStep), lagCount); ++j) {
                sums(i, j) += term;
            }
        }
    });
    return sums;
}

void scalarIsotropic(benchmark::State& state, const std::string& statistic) {
    const Grid fast =
        estimateOf(PatternCache(pattern(Shape::Square)), statistic, "table").values().estimate();
    while (state.KeepRunning()) {
        state.counters["error"] =
            test::relativeError(fast, statistic == "k" ? scalarK() : scalarCorrelation());
    }
}

/// Nothing about the window is kept between runs: each works out all the weights again.
void isotropic(benchmark::State& state, const std::string& statistic, Shape shape) {
    const PatternCache cache(pattern(shape));
    const Outcome first = estimateOf(cache, statistic, "table");
    state.counters["error"] = test::relativeError(first.values().estimate(),
                                                  estimateOf(cache, statistic, "exact").values().estimate());
    const double side = cache.pattern().window().bounds().shorterSide();
    const double margin = statistic == "k" ? 0 : 1;
    state.counters["pairs"] =
        kernelSums(cache.pattern(), {Kernel::step(), {side * (0.25 + margin * epsilon)}},
                   {Kernel::step(), {0.25 + margin * delta}})(0, 0);
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(estimateOf(cache, statistic, ""));
    }
}

bool declare(const std::string& statistic) {
    const std::string scalar = "scalarIsotropic/" + statistic;
    const std::string square = "isotropic/" + statistic + "/square";
    const std::string skewed = "isotropic/" + statistic + "/skewed";
    const std::string fires = "isotropic/" + statistic + "/fires";
    const auto repeated = [](benchmark::internal::Benchmark* each, int times) {
        each->Iterations(1)->Repetitions(times)->ReportAggregatesOnly();
    };
    repeated(benchmark::RegisterBenchmark(scalar.c_str(), scalarIsotropic, statistic), 3);
    repeated(benchmark::RegisterBenchmark(square.c_str(), isotropic, statistic, Shape::Square), 5);
    repeated(benchmark::RegisterBenchmark(skewed.c_str(), isotropic, statistic, Shape::Skewed), 5);
    repeated(benchmark::RegisterBenchmark(fires.c_str(), isotropic, statistic, Shape::Fires), 5);
    return addTarget("Isotropic " + statistic + ": times faster than the scalar pass", Bound::AtLeast,
                     statistic == "k" ? 30 : 10,
                     [=](const Figures& f) { return f.at(scalar) / f.at(square); }) &&
           addTarget("Isotropic " + statistic + ": time per pair, 2,325 vertices over 4", Bound::AtMost, 3,
                     [=](const Figures& f) {
                         return f.at(fires) / f.at(fires + ":pairs") /
                                (f.at(skewed) / f.at(skewed + ":pairs"));
                     }) &&
           addTarget(
               "Isotropic " + statistic + ": tables against exact weights", Bound::AtMost, 1e-4,
               [=](const Figures& f) { return std::max(f.at(scalar + ":error"), f.at(fires + ":error")); });
}

[[maybe_unused]] const bool declared = declare("k") && declare("pair-correlation");

} // namespace
} // namespace stipple::bench::edge_weights_bench
