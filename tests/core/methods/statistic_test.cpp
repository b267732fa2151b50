
#include "core/base/text.h"
#include "core/data/dataset.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/bandwidth_advice.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <numeric>

namespace stipple::test::statistic_test {

namespace {

Estimate productDensityOf(const PatternCache& cache, const Settings& settings = {},
                          Precision precision = Precision::Exact) {
    return estimate(methodNamed("product-density"), {cache, settings, precision});
}

double meanRatioToPoisson(const Estimate& result) {
    const std::span<const double> values = result.estimate().values();
    return std::accumulate(values.begin(), values.end(), 0.0) / double(values.size()) /
           result.find("poisson")->values(0, 0);
}

} // namespace

class StatisticTest : public QObject {
    Q_OBJECT

private slots:
    void defaultLagsRunFromTheBandwidthToAQuarter() {
        Random random(1);
        const PatternCache cache(uniformPattern(random, Window(Box{{0, 20}, {0, 8}}), {0, 100}, 300));
        const Estimate result =
            productDensityOf(cache, {{"space-bandwidth", "0.4"}, {"time-bandwidth", "20"}});
        VERIFY_AT_MOST(relativeError(result.axes[0].values, evenLags(0.425, 2, 64)), 1e-12);
        VERIFY_AT_MOST(relativeError(result.axes[1].values, evenLags(20.3125, 40, 64)), 1e-12);
    }

    void theSettingsUsedReproduceTheResult() {
        const Dataset dataset = loadDataset(exampleNamed("imd-germany").source);
        const Estimate first = productDensityOf(*dataset.cache, {{"band", "published"}});
        QCOMPARE(first.settings.at("correction"), "ohser-linear");
        QCOMPARE(first.settings.at("intensity"), "constant");
        QVERIFY(std::ranges::equal(productDensityOf(*dataset.cache, first.settings).estimate().values(),
                                   first.estimate().values()));
    }

    void defaultsDoNotAliasWithWholeDays() {
        Random random(2);
        std::vector<Event> events = uniformEvents(random, squareWindow(10), {0, 200}, 3000);
        for (Event& event : events) {
            event.time = std::floor(event.time) + 0.5;
        }
        const PatternCache cache({events, squareWindow(10), {0, 200}});
        const Estimate sound = productDensityOf(cache);
        QCOMPARE(std::fmod(sound.axes[1].biasedUpTo, 1), 0.5);
        QVERIFY(std::ranges::all_of(sound.axes[1].values, [](double t) { return t == std::round(t); }));
        VERIFY_CLOSE(meanRatioToPoisson(sound), 1.0, 0.03);
        QVERIFY(sound.warnings.empty());

        const Estimate aliased = productDensityOf(cache, {{"time-bandwidth", "0.95"}, {"t", "5"}});
        VERIFY_CLOSE(meanRatioToPoisson(aliased), 1 / 1.9, 0.05);
        VERIFY_MENTIONS(joined(aliased.warnings, " "), "the rounding alone");
    }

    void previewsServeTheWholeSliderRange() {
        const Dataset dataset = loadDataset(exampleNamed("imd-germany").source);
        const PatternCache& cache = *dataset.cache;
        const Estimate start = productDensityOf(cache, {}, Precision::Preview);
        QVERIFY(!start.preview);
        preparePreviews(methodNamed("product-density"), {cache});
        for (const double share : {0.1, 0.5, 1.0}) {
            Settings settings;
            for (const auto& [name, scale] : start.hints.scales) {
                settings[name] = exactText(scale.range.at(share));
            }
            const Estimate preview = productDensityOf(cache, settings, Precision::Preview);
            const Estimate exact = productDensityOf(cache, settings);
            QVERIFY(preview.preview && !exact.preview);
            QCOMPARE(relativeError(preview.find("upper")->values, exact.find("upper")->values), 0.0);
            // Bins of 2 days blur a box of ±δ by √(2/6δ) standard deviations: 0.1 at the narrowest here.
            const std::span<const double> z = preview.find("z_score")->values.values();
            double squares = 0;
            for (std::size_t k = 0; k < z.size(); ++k) {
                squares += std::pow(z[k] - exact.find("z_score")->values.values()[k], 2);
            }
            VERIFY_AT_MOST(std::sqrt(squares / double(z.size())), 0.15);
        }
    }

    void stoppingIsNoErrorAndSpoilsNothing() {
        const Dataset dataset = loadDataset(exampleNamed("imd-rhineland").source);
        const std::stop_source stop;
        const Task task{stop.get_token(), [&](std::string_view stage, double) {
                            if (stage == "Measuring the study area") {
                                stop.request_stop();
                            }
                        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, estimate(methodNamed("product-density"),
                                                     {*dataset.cache, {}, Precision::Exact, task}));
        QCOMPARE(relativeError(productDensityOf(*dataset.cache).estimate(),
                               productDensityOf(*loadDataset(dataset.source).cache).estimate()),
                 0.0);
    }

    void theReadingFollowsTheSurface() {
        const Dataset dataset = loadDataset(exampleNamed("imd-rhineland").source);
        const Settings settings{
            {"space-bandwidth", "7.72"}, {"time-bandwidth", "45"}, {"r", "8,30"}, {"t", "50,350"}};
        // From the reference table: at r = 8 both cells are above the band, and 1.3696/0.5619 is 2.44.
        const std::string reading = productDensityOf(*dataset.cache, settings).reading;
        VERIFY_MENTIONS(reading,
                        "Pairs are 2.4 times as common as among uniform events at a distance at or below the "
                        "shortest examined (8 km) and a delay at or below the shortest examined (50 days)");
    }

    void twoEventsStillGiveAResult() {
        const PatternCache cache({std::vector<Event>{{{1, 1}, 1}, {{2, 2}, 2}}, squareWindow(10), {0, 10}});
        const Estimate result = productDensityOf(cache);
        QVERIFY(rangeOf(result.estimate().values()).high > 0);
        VERIFY_MENTIONS(joined(result.warnings, " "), "rough guess");
        VERIFY_MENTIONS(result.reading, "Too few pairs");
    }
};

STIPPLE_TEST(StatisticTest)

} // namespace stipple::test::statistic_test

#include "statistic_test.moc"
