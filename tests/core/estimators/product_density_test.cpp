#include "core/estimators/density_band.h"

#include "core/data/pattern_cache.h"
#include "core/estimators/corrected_pairs.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <array>
#include <numbers>

namespace stipple::test::product_density_test {

namespace {

DensityBand densityOf(const PatternCache& cache, const BandOptions& options) {
    return densityBand(cache.pattern(), options, cache.tables().setCovariance(),
                       cache.tables().circleCovariance());
}

Grid estimateOf(const Pattern& pattern, const BandOptions& options, const WindowTables& tables) {
    Grid sums = CorrectedPairs(pattern, tables, {options.space, options.time, Correction::Ohser}).sums();
    for (std::size_t i = 0; i < sums.rows(); ++i) {
        for (std::size_t j = 0; j < sums.columns(); ++j) {
            sums(i, j) /= 4 * std::numbers::pi * options.space.lags[i];
        }
    }
    return sums;
}

} // namespace

class ProductDensityTest : public QObject {
    Q_OBJECT

private slots:
    /// For 200 events in [0, 10]³. The published column is Table 1 of the 2021 paper.
    void standardDeviationsAreTheKnownOnes() {
        Random random(1);
        const PatternCache cache(uniformPattern(random, squareWindow(10), {0, 10}, 200));
        BandOptions options{{Kernel::epanechnikov(0.735), {1.132, 1.487, 1.791, 2.145, 2.449}},
                            {Kernel::box(0.248), {0.541, 1.049, 1.484, 1.992, 2.427}}};
        const DensityBand conditional = densityOf(cache, options);
        options.band = Band::Poisson;
        const DensityBand poisson = densityOf(cache, options);
        options.band = Band::Published;
        options.correction = Correction::OhserLinear;
        const DensityBand published = densityOf(cache, options);

        const std::array publishedSd{0.00858, 0.01232, 0.01844, 0.02884, 0.04083};
        const std::array poissonSd{0.00669, 0.00667, 0.00669, 0.00674, 0.00679};
        const std::array conditionalSd{0.00366, 0.00359, 0.00362, 0.00370, 0.00378};
        for (std::size_t k = 0; k < 5; ++k) {
            // One unit in the last place given.
            VERIFY_AT_MOST(std::abs(published.nullSd(k, k) - publishedSd[k]), 1e-5);
            VERIFY_AT_MOST(std::abs(poisson.nullSd(k, k) - poissonSd[k]), 1e-5);
            VERIFY_AT_MOST(std::abs(conditional.nullSd(k, k) - conditionalSd[k]), 1e-5);
            QCOMPARE(published.lower(k, k), 200 * 199 / 1e6 - 2 * published.nullSd(k, k));
            VERIFY_CLOSE(conditional.upper(k, k),
                         conditional.nullMean(k, k) + 1.959964 * conditional.nullSd(k, k), 1e-7);
        }
        QVERIFY(published.lower(4, 4) < 0);
    }

    void theConditionalBandCovers95Percent_data() {
        QTest::addColumn<QString>("spaceKernel");
        QTest::addColumn<QString>("timeKernel");
        QTest::addColumn<int>("events");
        QTest::newRow("defaults") << "epanechnikov"
                                  << "box" << 200;
        QTest::newRow("smooth") << "gaussian"
                                << "biweight" << 200;
        QTest::newRow("edges dominate") << "box"
                                        << "epanechnikov" << 800;
    }

    void theConditionalBandCovers95Percent() {
        QFETCH(QString, spaceKernel);
        QFETCH(QString, timeKernel);
        QFETCH(int, events);
        const BandOptions options{
            {Kernel::named(spaceKernel.toStdString())->withBandwidth(0.6), {0.5, 1.5, 2.5}},
            {Kernel::named(timeKernel.toStdString())->withBandwidth(0.5), {0.3, 1.2, 2.5}}};
        Random random(2);
        const Window window = notchedWindow();
        const DensityBand band =
            densityOf(PatternCache(uniformPattern(random, window, {0, 10}, events)), options);
        const PatternCache cache(uniformPattern(random, window, {0, 10}, 2));
        // The share's standard error is then 0.4%, a fifth of the margin.
        constexpr int patterns = 3000;
        std::array<double, 9> covered{};
        for (int k = 0; k < patterns; ++k) {
            const Grid estimate =
                estimateOf(uniformPattern(random, window, {0, 10}, events), options, cache.tables());
            for (std::size_t cell = 0; cell < covered.size(); ++cell) {
                const Interval limits{band.lower.values()[cell], band.upper.values()[cell]};
                covered[cell] += limits.contains(estimate.values()[cell]) ? 1.0 / patterns : 0;
            }
        }
        qInfo("coverage %.3f to %.3f", rangeOf(covered).low, rangeOf(covered).high);
        for (const double share : covered) {
            VERIFY_AT_MOST(std::abs(share - 0.95), 0.02);
        }
    }

    void shiftingTheCoordinatesChangesOnlyTheRounding() {
        Random random(3);
        for (const char* kernel : {"box", "epanechnikov", "gaussian"}) {
            const Window window = randomWindow(random);
            std::vector<Event> events = uniformEvents(random, window, {0, 10}, 400);
            const Settings settings{{"space-kernel", kernel}, {"r", "0.5:2.5:9"}, {"t", "0.5:2.5:9"}};
            const Estimate near =
                estimate(methodNamed("product-density"), {PatternCache({events, window, {0, 10}}), settings});

            const Point shift{5e6, -5e6};
            std::vector<Ring> rings;
            forEachRing(window.parts(), [&](Ring ring) {
                std::ranges::transform(ring, ring.begin(), [&](Point vertex) { return vertex + shift; });
                rings.push_back(ring);
            });
            for (Event& event : events) {
                event = {event.place + shift, event.time + 5e6};
            }
            const Estimate far =
                estimate(methodNamed("product-density"),
                         {PatternCache({events, windowOfRings(rings), {5e6, 5e6 + 10}}), settings});
            // A coordinate of 5e6 is rounded by 5e-10, which is 1e-9 of a bandwidth.
            for (const char* layer : {"estimate", "null_mean", "null_sd", "lower", "upper"}) {
                VERIFY_AT_MOST(relativeError(far.find(layer)->values, near.find(layer)->values), 1e-8);
            }
        }
    }

    void cellsWithoutACorrectionAreUndefined() {
        Random random(4);
        const PatternCache cache(uniformPattern(random, squareWindow(10), {0, 10}, 100));
        // A - U·r/π reaches zero at r = 7.85.
        const Estimate result = estimate(methodNamed("product-density"), {cache,
                                                                          {{"r", "0,7.8,7.9"},
                                                                           {"t", "2"},
                                                                           {"space-bandwidth", "1"},
                                                                           {"time-bandwidth", "1"},
                                                                           {"correction", "ohser-linear"}}});
        for (const char* layer : {"estimate", "upper"}) {
            const Grid& values = result.find(layer)->values;
            QVERIFY(std::isnan(values(0, 0)) && values(1, 0) > 0 && std::isnan(values(2, 0)));
        }
    }

    /// Against KernSmooth::dpik in R, on the first events of a pattern.
    void plugInBandwidthsAgreeWithKernSmooth() {
        struct Case {
            std::size_t events;
            const char* kernel;
            double space;
            double time;
        };
        auto columns = columnsOf(contentOf("{data}/notched.csv"));
        for (const Case& known : std::vector<Case>{
                 {8, "gaussian", 0.4990128, 0.0603292},
                 {8, "epanechnikov", 1.104717, 0.133557},
                 {40, "box", 0.6336575, 0.143909},
                 {40, "biweight", 0.9550491, 0.2168998},
                 {374, "gaussian", 0.2118596, 0.1679442},
                 {374, "biweight", 0.5556263, 0.4404532},
                 {374, "order:6", 0.6309404, 0.5001558},
             }) {
            std::vector<Event> events;
            for (std::size_t k = 0; k < known.events; ++k) {
                events.push_back({{columns["x"][k], columns["y"][k]}, columns["t"][k]});
            }
            const PlugIn plugIn(Pattern(events, Window(Box{{-1, 11}, {-1, 10}}), {0, 20}));
            VERIFY_CLOSE(*plugIn.spaceBandwidth(*Kernel::named(known.kernel)), known.space, 0.005);
            VERIFY_CLOSE(*plugIn.timeBandwidth(*Kernel::named(known.kernel)), known.time, 0.005);
        }
    }

    void largePatternsRescaleASubsample() {
        Random random(5);
        const PlugIn whole(uniformPattern(random, squareWindow(1), {0, 1}, PlugIn::largestSample));
        const PlugIn sampled(uniformPattern(random, squareWindow(1), {0, 1}, 4 * PlugIn::largestSample));
        QVERIFY(!whole.subsampled() && sampled.subsampled());
        VERIFY_CLOSE(*sampled.timeBandwidth(Kernel::box()),
                     *whole.timeBandwidth(Kernel::box()) * std::pow(16, -0.2), 0.02);
    }
};

STIPPLE_TEST(ProductDensityTest)

} // namespace stipple::test::product_density_test

#include "product_density_test.moc"
