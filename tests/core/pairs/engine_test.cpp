#include "core/base/parallel.h"
#include "core/pairs/pair_histogram.h"
#include "tests/support/checks.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <hwy/targets.h>

namespace stipple::test::engine_test {

namespace {

/// Multiples of a quarter are exact in binary, so the oracle sees their ties as ties.
double quarters(double value) {
    return std::round(4 * value) / 4;
}

Smoothing randomSmoothing(Random& random, bool onQuarters) {
    const int order = 2 * random.whole(-1, Kernel::highestOrder / 2 + 5) % (Kernel::highestOrder + 2);
    double bandwidth = std::exp(random.between(-2.5, 1));
    std::vector<double> lags = evenLags(random.between(0, 1), random.between(2, 5), random.whole(1, 14));
    if (onQuarters) {
        bandwidth = quarters(bandwidth) + 0.25;
        lags = evenLags(0, 0.25 * random.whole(1, 3) * 8, 9);
    }
    if (random.whole(0, 2) == 0) {
        std::erase_if(
            lags, [&, first = lags.front()](double lag) { return lag > first && random.whole(0, 1) == 0; });
    }
    return {order < 0 ? Kernel::gaussian(bandwidth)
                      : Kernel::ofOrder(random.whole(0, 3) == 0 ? 0 : order, bandwidth),
            lags};
}

Pattern randomPattern(Random& random, bool onQuarters) {
    const Window window = randomWindow(random);
    std::vector<Event> events = uniformEvents(random, window, {0, 12}, random.whole(60, 200));
    for (std::size_t k = 1; k < events.size(); ++k) {
        if (onQuarters) {
            events[k] = {{quarters(events[k].place.x), quarters(events[k].place.y)},
                         quarters(events[k].time)};
        }
        events[k].place = events[random.whole(0, 4) == 0 ? k - 1 : k].place;
        events[k].time = events[random.whole(0, 4) == 0 ? k - 1 : k].time;
    }
    return {events, window, {0, 12}};
}

/// The largest error on any instruction set that this processor has.
double errorOnAllTargets(const Pattern& pattern, const Smoothing& space, const Smoothing& time) {
    const Grid expected = kernelSumsByDoubleLoop(pattern.events(), space, time);
    double worst = 0;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        worst = std::max(worst, relativeError(kernelSums(pattern, space, time), expected));
    }
    hwy::SetSupportedTargetsForTest(0);
    return worst;
}

} // namespace

class EngineTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            qInfo("vector target %s", hwy::TargetName(target));
        }
    }

    void kernelsFollowTheirFormulas() {
        for (const char* name :
             {"box", "epanechnikov", "biweight", "order:6", "order:12", "order:14", "gaussian"}) {
            const Kernel kernel = Kernel::named(name)->withBandwidth(0.7);
            QCOMPARE(kernel.name(), name);
            const double step = kernel.reach() / 5000;
            double mass = 0;
            double variance = 0;
            double roughness = 0;
            for (const double x : evenLags(step / 2 - kernel.reach(), kernel.reach() - step / 2, 10'000)) {
                const double value = kernelByFormula(kernel, x);
                VERIFY_AT_MOST(std::abs(kernel(x) - value), 1e-13);
                mass += value * step;
                variance += x * x * value * step;
                roughness += value * value * step;
                VERIFY_AT_MOST(std::abs(kernel.massBelow(x + step / 2) - mass), 1e-6);
            }
            VERIFY_CLOSE(kernel.variance(), variance, 1e-6);
            VERIFY_CLOSE(kernel.roughness(), roughness, 1e-6);
        }
        QVERIFY(!Kernel::named("order:3") && !Kernel::named("order:-2") && !Kernel::named("triangle"));
    }

    void equalsTheOracle_data() {
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < 120; ++seed) {
            QTest::addRow("%d", seed) << seed;
        }
    }

    void equalsTheOracle() {
        QFETCH(int, seed);
        Random random(seed);
        const bool ties = seed % 2 == 1;
        const Pattern pattern = randomPattern(random, ties);
        const Smoothing space = randomSmoothing(random, ties);
        const Smoothing time = randomSmoothing(random, ties);
        VERIFY_AT_MOST(errorOnAllTargets(pattern, space, time), 1e-10);
    }

    void equalsTheOracleOverManyCellsAndChunks() {
        Random random(1);
        std::vector<Event> events = uniformEvents(random, notchedWindow(), {0, 1}, 2500);
        const std::vector<Event> clump = uniformEvents(random, squareWindow(0.1), {0.5, 0.6}, 1500);
        events.insert(events.end(), clump.begin(), clump.end());
        VERIFY_AT_MOST(errorOnAllTargets({events, notchedWindow(), {0, 1}},
                                         {Kernel::epanechnikov(0.2), evenLags(0.1, 1.5, 4)},
                                         {Kernel::box(0.05), evenLags(0.05, 0.8, 3)}),
                       1e-10);
    }

    void equalsTheOracleWhenLagsAreDoneInBlocks() {
        Random random(2);
        VERIFY_AT_MOST(errorOnAllTargets(uniformPattern(random, squareWindow(1), {0, 1}, 80),
                                         {Kernel::gaussian(0.002), evenLags(0, 0.8, 700)},
                                         {Kernel::gaussian(0.03), evenLags(0, 0.5, 3)}),
                       1e-10);
    }

    /// In tenths, 0.7 - 0.4 falls just short of 0.3; in whole numbers nothing is rounded.
    void decimalTiesCountAsTies() {
        Random random(3);
        std::vector<Event> whole;
        std::vector<Event> tenths;
        for (int k = 0; k < 300; ++k) {
            const Point place{double(random.whole(0, 20)), double(random.whole(0, 20))};
            whole.push_back({place, double(random.whole(0, 30))});
            tenths.push_back({{place.x / 10 + 4000, place.y / 10}, whole.back().time / 10 + 2000});
        }
        const Grid expected =
            kernelSumsByDoubleLoop(whole, {Kernel::box(2), {3, 5, 7}}, {Kernel::box(1), {1, 4, 6}});
        Grid found = kernelSums({tenths, Window(Box{{4000, 4002}, {0, 2}}), {2000, 2003}},
                                {Kernel::box(0.2), {0.3, 0.5, 0.7}}, {Kernel::box(0.1), {0.1, 0.4, 0.6}});
        for (double& value : found.values()) {
            value /= 100;
        }
        VERIFY_AT_MOST(relativeError(found, expected), 1e-12);
    }

    void threadsChangeNoBit() {
        Random random(4);
        const Pattern pattern = uniformPattern(random, squareWindow(1), {0, 1}, 20'000);
        const Smoothing smoothing{Kernel::epanechnikov(0.02), evenLags(0.03, 0.25, 16)};
        const Grid onAll = kernelSums(pattern, smoothing, smoothing);
        const ThreadLimit one(1);
        QVERIFY(std::ranges::equal(kernelSums(pattern, smoothing, smoothing).values(), onAll.values()));
    }

    void reportsProgressAndStopsMidway() {
        Random random(5);
        const Pattern pattern = uniformPattern(random, squareWindow(1), {0, 1}, 20'000);
        const Smoothing smoothing{Kernel::epanechnikov(0.02), evenLags(0.03, 0.25, 16)};
        const std::stop_source stop;
        double reached = 0;
        const Task task{stop.get_token(), [&](std::string_view, double done) {
                            reached = done;
                            if (done > 0.3) {
                                stop.request_stop();
                            }
                        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, kernelSums(pattern, smoothing, smoothing, {}, task));
        QVERIFY(reached > 0.3 && reached < 0.5);
    }

    void theHistogramIsCloseForAnyKernel() {
        Random random(6);
        const Pattern pattern = uniformPattern(random, notchedWindow(), {0, 10}, 3000);
        const PairHistogram histogram(pattern, 5, 5);
        for (const Kernel kernel :
             {Kernel::box(0.3), Kernel::epanechnikov(0.2), Kernel::ofOrder(8, 1), Kernel::gaussian(0.4)}) {
            const Smoothing smoothing{kernel, evenLags(1.03, 2.5, 12)};
            VERIFY_AT_MOST(relativeError(histogram.kernelSums(smoothing, smoothing),
                                         kernelSums(pattern, smoothing, smoothing)),
                           0.005);
        }
    }

    void theHistogramFollowsRoundedTimes() {
        Random random(7);
        std::vector<Event> events = uniformEvents(random, squareWindow(10), {0, 40}, 2000);
        for (Event& event : events) {
            event.time = std::round(event.time);
        }
        const Pattern pattern(events, squareWindow(10), {0, 40});
        const Smoothing space{Kernel::epanechnikov(0.5), {1, 2}};
        for (const Kernel kernel : {Kernel::box(1), Kernel::box(0.95), Kernel::epanechnikov(1.5)}) {
            const Smoothing time{kernel, {2, 5, 5.5}};
            VERIFY_AT_MOST(relativeError(PairHistogram(pattern, 3, 10).kernelSums(space, time),
                                         kernelSums(pattern, space, time)),
                           0.001);
        }
    }
};

STIPPLE_TEST(EngineTest)

} // namespace stipple::test::engine_test

#include "engine_test.moc"
