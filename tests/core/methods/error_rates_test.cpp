// How often the 5% tests reject patterns that follow their nulls, and patterns that do not.

#include "core/base/parallel.h"
#include "core/methods/simulation/simulations.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/simulated.h"

#include <atomic>

namespace stipple::test::error_rates_test {

namespace {

/// Over a period of 20.
struct Trial {
    std::string model;
    Settings truth;
    std::string statistic;
    Settings settings;
    std::string null;
    bool wholeDays = false;
};

const Settings kLags{{"r", "0.04:0.24:6"}, {"t", "1:5:5"}};
const Settings densityLags{
    {"r", "0.08:0.24:5"}, {"t", "2:5:4"}, {"space-bandwidth", "0.06"}, {"time-bandwidth", "1.5"}};
const Settings uniform{{"count", "80"}};
const Settings trend{{"count", "80"}, {"intensity", "formula:4*exp(-2*x + y + t/15)"}};
const Settings outbreaks{
    {"intensity", "7"}, {"parent-intensity", "1.5"}, {"sigma", "0.025"}, {"rate", "0.7"}, {"duration", "3"}};
const Settings hotSpots{{"parent-intensity", "10"}, {"count", "80"}, {"radius", "0.08"}};

Settings with(Settings settings, const Settings& more) {
    settings.insert(more.begin(), more.end());
    return settings;
}

CachePtr patternFor(const Trial& trial, std::uint64_t seed) {
    CachePtr cache = simulatedCache(trial.model, trial.truth, seed, 20);
    std::vector<Event> events(cache->pattern().events().begin(), cache->pattern().events().end());
    std::ranges::for_each(events, [](Event& event) { event.time = std::floor(event.time); });
    return trial.wholeDays
               ? std::make_shared<const PatternCache>(Pattern(events, cache->pattern().window(), {0, 20}),
                                                      Provenance{}, cache->sharedTables())
               : cache;
}

/// The seeds of a pattern and of its test are the same, as they are by default.
double rejectionRate(const Trial& trial, std::size_t trials) {
    std::atomic<int> rejected = 0;
    const auto work = [&](std::size_t seed) {
        const Settings simulations{{"simulations", "59"}, {"seed", std::to_string(seed)}};
        const CachePtr cache = patternFor(trial, seed);
        const Method& statistic = methodNamed(trial.statistic);
        const Estimate result =
            statistic.takesEnvelope
                ? envelopeOf(cache, trial.statistic, trial.settings,
                             with(simulations, {{"null", trial.null}, {"trend-check", "no"}}))
                : estimate(statistic, {*cache, with(simulations, trial.settings)});
        rejected += result.figure("p_value") <= 0.05 ? 1 : 0;
    };
    forEachInTurn(trials, work, "", {});
    const double rate = rejected / double(trials);
    qInfo("rejected %.1f%% of %zu", 100 * rate, trials);
    return rate;
}

/// Three standard errors of a 5% rate.
double slack(std::size_t trials) {
    return 3 * std::sqrt(0.05 * 0.95 / double(trials));
}

void addRows(const char* name, Trial trial) {
    QTest::addRow("%s", name) << trial;
    trial.wholeDays = true;
    QTest::addRow("%s, whole days", name) << trial;
}

} // namespace

class ErrorRatesTest : public QObject {
    Q_OBJECT

private slots:
    void exactNullsAreRejectedAtTheLevel_data() {
        QTest::addColumn<Trial>("trial");
        const std::string file =
            scratchFile("outbreaks.json", QByteArray::fromStdString(R"({"model": "shot-noise", "settings":
            {"intensity": 7, "parent-intensity": 1.5, "sigma": 0.025, "rate": 0.7, "duration": 3}})"))
                .toStdString();
        addRows("uniform", {"poisson", uniform, "product-density",
                            with(densityLags, {{"correction", "none"}}), "uniform"});
        addRows("uniform, K", {"poisson", uniform, "k", kLags, "uniform"});
        addRows("given trend",
                {"poisson", trend, "k", with(kLags, {*trend.find("intensity")}), "inhomogeneous"});
        addRows("permute-times, hot spots", {"hot-spot", hotSpots, "k", kLags, "permute-times"});
        addRows("model", {"shot-noise", outbreaks, "k", kLags, "model:" + file});
    }

    void exactNullsAreRejectedAtTheLevel() {
        QFETCH(Trial, trial);
        const std::size_t trials = trial.null == "inhomogeneous" ? 250 : 500;
        VERIFY_AT_MOST(std::abs(rejectionRate(trial, trials) - 0.05), slack(trials));
    }

    void fittedNullsAreRejectedNoMoreOften_data() {
        QTest::addColumn<Trial>("trial");
        addRows("fitted trend",
                {"poisson", trend, "k", with(kLags, {{"intensity", "kernel"}}), "inhomogeneous"});
        addRows("fitted trend, not reweighted", {"poisson", trend, "k", kLags, "inhomogeneous"});
        addRows("fitted outbreaks", {"shot-noise", outbreaks, "k", kLags, "shot-noise"});
    }

    void fittedNullsAreRejectedNoMoreOften() {
        QFETCH(Trial, trial);
        VERIFY_AT_MOST(rejectionRate(trial, 200), 0.05 + slack(200));
    }

    void singleNumberTestsKeepTheLevelOnHotSpots_data() {
        QTest::addColumn<Trial>("trial");
        addRows("knox", {"hot-spot", hotSpots, "knox", {{"r", "0.15"}, {"t", "3"}}, ""});
        addRows("mantel", {"hot-spot", hotSpots, "mantel", {}, ""});
        addRows("interaction",
                {"hot-spot", hotSpots, "interaction", with(kLags, {{"correction", "none"}}), ""});
    }

    void singleNumberTestsKeepTheLevelOnHotSpots() {
        QFETCH(Trial, trial);
        VERIFY_AT_MOST(std::abs(rejectionRate(trial, 400) - 0.05), slack(400));
    }

    void departuresAreFound_data() {
        QTest::addColumn<Trial>("trial");
        const Settings inhibited{{"count", "80"}, {"space-distance", "0.08"}, {"time-distance", "0.01"}};
        addRows("clusters", {"shot-noise", outbreaks, "k", kLags, "uniform"});
        addRows("clusters, permute-times", {"shot-noise", outbreaks, "k", kLags, "permute-times"});
        addRows("clusters, inhomogeneous",
                {"shot-noise", outbreaks, "k", with(kLags, {{"intensity", "kernel"}}), "inhomogeneous"});
        addRows("inhibition",
                {"inhibition", inhibited, "k", {{"r", "0.05:0.1:6"}, {"t", "1:5:5"}}, "uniform"});
        addRows("hot spots against uniform", {"hot-spot", hotSpots, "k", kLags, "uniform"});
        addRows("knox", {"shot-noise", outbreaks, "knox", {}, ""});
        addRows("interaction", {"shot-noise", outbreaks, "interaction", kLags, ""});
    }

    void departuresAreFound() {
        QFETCH(Trial, trial);
        QVERIFY(rejectionRate(trial, 30) >= 0.8);
    }
};

STIPPLE_TEST(ErrorRatesTest)

} // namespace stipple::test::error_rates_test

#include "error_rates_test.moc"
