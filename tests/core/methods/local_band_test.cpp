// The moments of single events' surfaces among uniform events, against simulations.

#include "core/base/summaries.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/random_patterns.h"

#include <set>

namespace stipple::test::local_band_test {

namespace {

constexpr Interval period{0, 10};

/// The outcome for some of two fixed events, one near a corner and the period's start, among uniform ones.
Estimate surfaceAmong(const std::vector<Event>& uniform, std::vector<Event> fixed,
                      const std::set<std::uint32_t>& rows, const Settings& settings) {
    static const auto tables = std::make_shared<const WindowTables>(notchedWindow());
    for (const Event& event : uniform) {
        fixed.push_back({event.place, event.time, std::uint32_t(fixed.size())});
    }
    const PatternCache cache({fixed, notchedWindow(), period}, {}, tables);
    Ranks chosen;
    for (std::uint32_t rank = 0; rank < fixed.size(); ++rank) {
        if (rows.contains(cache.pattern().events()[rank].row)) {
            chosen.push_back(rank);
        }
    }
    return estimate(methodNamed("local-product-density"),
                    {cache, settings, Precision::Exact, {}, std::make_shared<const Ranks>(chosen)});
}

/// In standard errors, how far the mean of the values is from what it should be.
double scoreOf(const std::vector<double>& values, double expected) {
    return std::abs(meanOf(values) - expected) / sdOf(values) * std::sqrt(double(values.size()));
}

} // namespace

class LocalBandTest : public QObject {
    Q_OBJECT

private slots:
    void meanVarianceAndCovariancesAreThoseOfSimulations_data() {
        QTest::addColumn<QString>("correction");
        for (const char* correction : {"isotropic", "ohser"}) {
            QTest::newRow(correction) << correction;
        }
    }

    void meanVarianceAndCovariancesAreThoseOfSimulations() {
        QFETCH(QString, correction);
        const Settings settings{{"correction", correction.toStdString()},
                                {"r", "1.5,1.9"},
                                {"t", "2"},
                                {"space-bandwidth", "0.5"},
                                {"time-bandwidth", "1"},
                                {"covariance-with", "1.9,2"}};
        // They are too close in time to be each other's neighbours at these lags.
        const std::vector<Event> fixed{{{0.7, 0.8}, 1.5, 0}, {{1.1, 0.5}, 2, 1}};
        Random random(1);
        std::vector<double> values;
        std::vector<double> squares;
        std::vector<double> acrossLags;
        std::vector<double> acrossEvents;
        std::vector<double> covered;
        Estimate one;
        Estimate both;
        for (int k = 0; k < 800; ++k) {
            std::vector<Event> uniform = uniformEvents(random, notchedWindow(), period, 1000);
            one = surfaceAmong(uniform, {fixed[0]}, {0}, settings);
            const Grid& mean = one.find("null_mean")->values;
            values.push_back(one.estimate()(0, 0));
            squares.push_back(std::pow(values.back() - mean(0, 0), 2));
            acrossLags.push_back((values.back() - mean(0, 0)) * (one.estimate()(1, 0) - mean(1, 0)));
            covered.push_back(
                Interval{one.find("lower")->values(0, 0), one.find("upper")->values(0, 0)}.contains(
                    values.back())
                    ? 1
                    : 0);
            const Estimate other = surfaceAmong(uniform, {{fixed[1].place, fixed[1].time, 0}}, {0}, settings);
            acrossEvents.push_back((values.back() - mean(0, 0)) *
                                   (other.estimate()(0, 0) - other.find("null_mean")->values(0, 0)));
            both = k == 0 ? surfaceAmong(uniform, fixed, {0, 1}, settings) : both;
        }
        VERIFY_AT_MOST(scoreOf(values, one.find("null_mean")->values(0, 0)), 4);
        VERIFY_AT_MOST(scoreOf(squares, std::pow(one.find("null_sd")->values(0, 0), 2)), 4);
        VERIFY_AT_MOST(scoreOf(acrossLags, one.find("null_covariance")->values(0, 0)), 4);
        VERIFY_AT_MOST(scoreOf(acrossEvents, both.find("null_covariance")->values(0, 0)), 4);
        QVERIFY(scoreOf(acrossLags, 0) > 4 && scoreOf(acrossEvents, 0) > 4);
        qInfo("covered: %.3f", meanOf(covered));
        VERIFY_AT_MOST(std::abs(meanOf(covered) - 0.95), 0.025);
    }

    void aCovarianceThatCannotBeGivenIsReportedIdle() {
        Random random(1);
        const PatternCache cache(
            {uniformEvents(random, notchedWindow(), period, 100), notchedWindow(), period});
        const auto isIdle = [&](const Ranks& chosen, const char* correction) {
            return evaluate(
                       methodNamed("local-product-density"),
                       {cache,
                        {{"r", "1.5"}, {"t", "2"}, {"covariance-with", "1.5,2"}, {"correction", correction}},
                        Precision::Exact,
                        {},
                        std::make_shared<const Ranks>(chosen)})
                .idleSettings.contains("covariance-with");
        };
        QVERIFY(!isIdle({50}, "isotropic"));
        QVERIFY(isIdle({50}, "border") && isIdle({50, 51}, "isotropic") && isIdle({50, 51, 52}, "isotropic"));
    }
};

STIPPLE_TEST(LocalBandTest)

} // namespace stipple::test::local_band_test

#include "local_band_test.moc"
