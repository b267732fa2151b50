#include "core/methods/second_order/bandwidth_advice.h"

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/cross_validation.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <numbers>

namespace stipple::test::bandwidth_advice_test {
using std::numbers::pi;

namespace {

/// In [0, 10]³: the integral on a fine grid, and each pair's estimate from the pattern without its two
/// events.
double scoreByDefinition(std::span<const Event> events, const Kernel& space, const Kernel& time,
                         Interval lags) {
    const auto overlap = [](double r, double t) { return (100 - 40 * r / pi + r * r / pi) * (10 - t); };
    const std::vector<double> cells = cellCentres(lags, 120);
    const Grid sums = kernelSumsByDoubleLoop(events, {space, cells}, {time, cells});
    double score = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        for (std::size_t j = 0; j < cells.size(); ++j) {
            score += std::pow(sums(i, j) / overlap(cells[i], cells[j]) * lags.length() / 120, 2) /
                     (4 * pi * cells[i]);
        }
    }
    for (std::size_t a = 0; a < events.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const Point offset = events[a].place - events[b].place;
            const double d = std::hypot(offset.x, offset.y);
            const double tau = events[a].time - events[b].time;
            if (lags.contains(d) && lags.contains(tau)) {
                std::vector<Event> others(events.begin(), events.end());
                std::erase_if(others,
                              [&](const Event& event) { return event == events[a] || event == events[b]; });
                score -= 4 * kernelSumsByDoubleLoop(others, {space, {d}}, {time, {tau}})(0, 0) /
                         (4 * pi * d * std::pow(overlap(d, tau), 2));
            }
        }
    }
    return score;
}

Pattern clusters(Random& random, int parents, int size, double spread) {
    std::vector<Event> events;
    for (const Event& parent : uniformEvents(random, squareWindow(10), {0, 10}, parents)) {
        for (int k = 0; k < size; ++k) {
            events.push_back(
                {parent.place + Point{random.between(-spread, spread), random.between(-spread, spread)},
                 parent.time + random.between(-1, 1)});
        }
    }
    return {events, squareWindow(10), {0, 10}};
}

double bandwidthOf(const PatternCache& cache, const char* selector, Settings settings = {}) {
    settings["space-bandwidth"] = selector;
    return estimate(methodNamed("product-density"), {cache, settings})
        .hints.scales.at("space-bandwidth")
        .used;
}

} // namespace

class BandwidthAdviceTest : public QObject {
    Q_OBJECT

private slots:
    void rulesOfThumb() {
        Random random(1);
        const PatternCache cache(uniformPattern(random, squareWindow(10), {0, 10}, 400));
        VERIFY_CLOSE(bandwidthOf(cache, "stoyan"), 0.075, 1e-12);
        VERIFY_CLOSE(bandwidthOf(cache, "fiksel"), 0.1 * std::sqrt(1.25), 1e-12);
    }

    void scoresAgreeWithTheDefinition() {
        Random random(2);
        const Pattern pattern = clusters(random, 10, 6, 1);
        // The reach is 3.2, so that the ends of the range fall between bins.
        const Interval lags{0.4, 2.4};
        const BandwidthSearch space{Kernel::epanechnikov(), lags, {0.2, 0.8}};
        const BandwidthSearch time{Kernel::ofOrder(4), lags, {0.3, 0.8}};
        const Grid scores = crossValidationScores(pattern, SetCovariance(pattern.window()), space, time);
        for (std::size_t i = 0; i < 2; ++i) {
            for (std::size_t j = 0; j < 2; ++j) {
                const double expected =
                    scoreByDefinition(pattern.events(), Kernel::epanechnikov(space.candidates[i]),
                                      Kernel::ofOrder(4, time.candidates[j]), lags);
                VERIFY_CLOSE(scores(i, j), expected, 0.01);
            }
        }
    }

    void crossValidationFollowsTheSizeOfTheClusters() {
        Random random(3);
        const Settings lags{{"r", "0.1:2:20"}};
        const double tight =
            bandwidthOf(PatternCache(clusters(random, 60, 12, 0.2)), "cross-validation", lags);
        const double loose = bandwidthOf(PatternCache(clusters(random, 60, 12, 1)), "cross-validation", lags);
        QVERIFY2(2 * tight < loose && tight < 0.3, qPrintable(QString("%1 and %2").arg(tight).arg(loose)));
    }

    void tiesAreDetected() {
        Random random(4);
        std::vector<Event> events = uniformEvents(random, squareWindow(10), {0, 10}, 600);
        for (Event& event : events) {
            event.place = {std::floor(event.place.x) + 0.5, std::floor(event.place.y) + 0.5};
        }
        const Estimate result =
            estimate(methodNamed("pair-correlation"), {PatternCache({events, squareWindow(10), {0, 10}}),
                                                       {{"space-bandwidth", "cross-validation"}}});
        VERIFY_MENTIONS(joined(result.warnings, " "), "ties pull cross-validation towards zero");
    }

    void previewsFollowEveryWeightedKernelStatistic() {
        Random random(5);
        const PatternCache cache(uniformPattern(random, notchedWindow(), {0, 10}, 1000));
        for (const Method* each : statistics()) {
            const Method& statistic = *each;
            if (statistic.domain == Domain::Sphere || statistic.name.ends_with("cross") ||
                !statistic.isSmoothed() || statistic.takesSelection) {
                continue;
            }
            for (const char* intensity : {"constant", "formula:0.5 + x/10"}) {
                const Settings settings{{"intensity", intensity}, {"correction", "isotropic"}};
                preparePreviews(statistic, {cache, settings});
                const Estimate preview = estimate(statistic, {cache, settings, Precision::Preview});
                QVERIFY2(preview.preview, statistic.name.c_str());
                // Pairs near a box kernel's ends are shared out by their bins, which moves the sparsest cells
                // by some per cent.
                VERIFY_AT_MOST(
                    relativeError(preview.estimate(), estimate(statistic, {cache, settings}).estimate()),
                    preview.axes.size() == 2 ? 0.1 : 0.01);
            }
        }
    }
};

STIPPLE_TEST(BandwidthAdviceTest)

} // namespace stipple::test::bandwidth_advice_test

#include "bandwidth_advice_test.moc"
