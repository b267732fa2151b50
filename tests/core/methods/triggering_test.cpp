// The Hawkes and ETAS models, and their fits to patterns whose truth is known.

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/methods/fits/trigger_reading.h"
#include "tests/support/files.h"
#include "tests/support/fitting.h"
#include "tests/support/loading.h"
#include "tests/support/scenarios.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QJsonObject>

#include <numeric>

namespace stipple::test::triggering_test {
namespace {

Settings hawkesTruth() {
    return {{"intensity", "0.04"}, {"branching", "0.5"}, {"sigma", "0.25"}, {"rate", "0.8"}};
}

Settings etasTruth() {
    return {{"intensity", "0.05"},
            {"productivity", "0.25"},
            {"alpha", "1.4"},
            {"c", "0.02"},
            {"p", "1.4"},
            {"d", "0.004"},
            {"q", "2.2"},
            {"gamma", "0.9"},
            {"magnitude-range", "3"}};
}

/// Without the maps, which take longer than the fit.
std::vector<ModelFit::Term> termsOf(const Dataset& dataset, TriggerModel model, const Settings& settings) {
    return triggerTerms(
        *fitTriggering({*dataset.cache, withDefaults(triggerParameters(model), settings)}, model), model, {});
}

bool quotesNothing(const Outcome& fit) {
    const std::vector<ModelFit::Term>& terms = fit.find<ModelFit>()->terms;
    return fit.gist.evidence == Gist::Evidence::Doubtful && fit.gist.effect.empty() &&
           fit.reading.find("leads to") == std::string::npos && std::isnan(fit.figure("expected_next")) &&
           std::ranges::all_of(terms, [](const ModelFit::Term& term) {
               return std::isnan(term.lower) || term.name == "b_value";
           });
}

CachePtr changed(const Dataset& dataset, const std::function<void(Event&)>& change) {
    std::vector<Event> events(dataset.pattern().events().begin(), dataset.pattern().events().end());
    std::ranges::for_each(events, change);
    return std::make_shared<const PatternCache>(Pattern(events, notchedWindow(), {0, 100}),
                                                dataset.cache->provenance());
}

QString allWarningsOf(const Outcome& outcome) {
    return asQString(joined(outcome.warnings, " "));
}

} // namespace

class TriggeringTest : public QObject {
    Q_OBJECT

private slots:
    void aHawkesProcessHasItsMeanSize() {
        // Far from edges there are μ/(1 - η) events per area and time.
        std::vector<double> counts;
        for (std::uint64_t seed = 1; seed <= 40; ++seed) {
            counts.push_back(double(
                simulatedCache(
                    "hawkes",
                    {{"intensity", "500"}, {"branching", "0.6"}, {"sigma", "1e-5"}, {"rate", "1e5"}}, seed)
                    ->pattern()
                    .events()
                    .size()));
        }
        VERIFY_AT_MOST(std::abs(meanOf(counts) - 1250), 3 * std::sqrt(500 / std::pow(0.4, 3) / 40));
        VERIFY_MENTIONS(
            refusalOf([] {
                simulatedCache("hawkes", {{"branching", "1.5"}, {"rate", "1000"}, {"sigma", "1e-4"}}, 1);
            }),
            "stopped at 2,000,000 events");
    }

    void hawkesParametersAreRecovered() {
        verifyRecovery(100, {{"background", 0.04}, {"branching", 0.5}, {"sigma", 0.25}, {"rate", 0.8}}, 0.03,
                       [](std::uint64_t seed) {
                           return termsOf(simulatedWithHole("hawkes", hawkesTruth(), seed),
                                          TriggerModel::Hawkes, {{"background", "constant"}});
                       });
    }

    void theyAreRecoveredOverAnUnevenBackgroundToo() {
        Settings truth = hawkesTruth();
        truth["intensity"] = "formula:0.012*exp(x/5)*(1 + t/200)";
        for (const Settings& settings : {Settings{{"background", "kernel"}},
                                         {{"background", "poisson"}, {"plane", "yes"}, {"trend", "yes"}}}) {
            verifyRecovery(
                100, {{"branching", 0.5}, {"sigma", 0.25}, {"rate", 0.8}}, 0.05, [&](std::uint64_t seed) {
                    return termsOf(simulatedWithHole("hawkes", truth, seed), TriggerModel::Hawkes, settings);
                });
        }
    }

    void etasParametersAreRecovered() {
        verifyRecovery(
            40,
            {{"A", 0.25}, {"alpha", 1.4}, {"c", 0.02}, {"p", 1.4}, {"D", 0.004}, {"q", 2.2}, {"gamma", 0.9}},
            0.2, [](std::uint64_t seed) {
                return termsOf(simulatedWithHole("etas", etasTruth(), seed), TriggerModel::Etas,
                               {{"threshold", "3"}});
            });
    }

    void theFitIsThatOfTwinstim() {
        const CliRun fit =
            runCli({"fit", "hawkes", "{data}/triggered.csv", "--window", "{data}/notched-window.csv",
                    "--time-range", "0,200", "--background", "constant"});
        const QJsonDocument json = QJsonDocument::fromJson(fit.out);
        for (const auto& [name, value] : {std::pair{"background", 0.05928886},
                                          {"branching", 0.4225843},
                                          {"sigma", 0.286},
                                          {"rate", 0.6040769}}) {
            VERIFY_CLOSE(json["coefficients"][name]["estimate"].toDouble(), value, 0.005);
        }
        VERIFY_AT_MOST(std::abs(json["log_likelihood"].toDouble() + 5546.4385), 0.02);
    }

    void aCityAloneGivesNoClaimOfTriggering() {
        int claims = 0;
        for (std::uint64_t seed = 1; seed <= 8; ++seed) {
            claims += quotesNothing(fitOf(cityCrimes(seed), "hawkes")) ? 0 : 1;
        }
        VERIFY_AT_MOST(claims, 1);
    }

    void followersAmongTownsAndDistrictsAreCounted() {
        std::vector<double> inCity;
        std::vector<double> inTowns;
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            const Outcome fit = fitOf(cityCrimes(seed, 1000, {50, 0.2, 7}), "hawkes");
            VERIFY_MENTIONS(fit.reading, "Each event leads to 0.0");
            inCity.push_back(fit.figure("branching_ratio"));
            inTowns.push_back(fitOf(townCases(seed, 500, {50, 5, 14}), "hawkes").figure("branching_ratio"));
        }
        VERIFY_CLOSE(meanOf(inCity), 0.05, 0.2);
        VERIFY_CLOSE(meanOf(inTowns), 0.1, 0.4);
    }

    void likelyParentsAreMostlyTheTrueOnes() {
        const Dataset dataset = simulatedWithHole("etas", etasTruth(), 1);
        const Outcome fit = fitOf(dataset.cache, "etas", {{"threshold", "3"}});
        const EventColumns& families = *fit.find<EventColumns>();
        const Realisation& truth = dataset.source.simulation->realisation;
        const std::span<const Event> events = dataset.pattern().events();
        const auto right = std::ranges::count_if(families.links, [&](const auto& link) {
            return truth.parents[truth.events[events[link.second].row].row].time == events[link.first].time;
        });
        QVERIFY(double(right) > 0.6 * double(families.links.size()));
        const auto founders = std::ranges::count_if(
            truth.events, [&](const Event& event) { return truth.lineage[event.row].founder == event.row; });
        VERIFY_CLOSE(meanOf(families.columns.back().values) * double(events.size()), double(founders), 0.1);
        VERIFY_CLOSE(meanOf(families.columns[2].values), meanOf(families.columns.back().values), 0.05);
        VERIFY_AT_MOST(std::abs(fit.figure("b_value") - 1), 0.15);
    }

    void theMapsAddUpAndTheForecastIsAClosedForm() {
        const Dataset dataset = simulatedWithHole(
            "hawkes", {{"intensity", "0.1"}, {"branching", "0.5"}, {"sigma", "0.01"}, {"rate", "0.8"}}, 2);
        const Outcome fit = fitOf(dataset.cache, "hawkes", {{"background", "constant"}, {"horizon", "3"}});
        const auto totalOf = [&](const char* layer) {
            const std::span<const double> rates = fit.values().find(layer)->values.values();
            return std::accumulate(
                       rates.begin(), rates.end(), 0.0,
                       [](double sum, double rate) { return std::isnan(rate) ? sum : sum + rate; }) *
                   100 / double(rates.size());
        };
        VERIFY_CLOSE(totalOf("estimate"), double(dataset.pattern().events().size()), 0.02);
        // The rate falls from its present value to the usual one, at β(1 - η).
        const auto estimate = [&](const char* term) { return fit.find<ModelFit>()->term(term).estimate; };
        const double background = estimate("background") * dataset.pattern().area();
        const double usual = background / (1 - estimate("branching"));
        const double decay = estimate("rate") * (1 - estimate("branching"));
        double now = background;
        std::ranges::for_each(dataset.pattern().events(), [&](const Event& event) {
            now += estimate("branching") * estimate("rate") * std::exp(estimate("rate") * (event.time - 100));
        });
        VERIFY_CLOSE(fit.figure("expected_next"), 3 * usual - (now - usual) * std::expm1(-3 * decay) / decay,
                     0.02);
        VERIFY_CLOSE(totalOf("forecast"), fit.figure("expected_next"), 0.02);
        QVERIFY(!allWarningsOf(fit).contains("departs from the fit"));
    }

    void roundedTimesAndRepeatedPlacesAreJitteredAndSaid() {
        const Dataset dataset = simulatedWithHole(
            "hawkes", {{"intensity", "0.06"}, {"branching", "0.5"}, {"sigma", "0.25"}, {"rate", "0.5"}}, 3);
        const Outcome exact = fitOf(dataset.cache, "hawkes", {{"background", "constant"}});
        const Outcome rounded = fitOf(changed(dataset,
                                              [](Event& event) {
                                                  event = {{std::floor(8 * event.place.x) / 8 + 0.06,
                                                            std::floor(8 * event.place.y) / 8 + 0.06},
                                                           std::floor(event.time),
                                                           event.row};
                                              }),
                                      "hawkes", {{"background", "constant"}});
        VERIFY_MENTIONS(allWarningsOf(rounded), "share their places");
        VERIFY_MENTIONS(allWarningsOf(rounded), "The times are rounded");
        for (const char* term : {"branching", "sigma", "rate"}) {
            VERIFY_CLOSE(rounded.find<ModelFit>()->term(term).estimate,
                         exact.find<ModelFit>()->term(term).estimate, 0.15);
        }
    }

    void aFitThatCannotBeTrustedSaysWhyAndQuotesNothing() {
        const Settings constant{{"background", "constant"}};
        for (const auto& [fit, words] : std::vector<std::pair<Outcome, const char*>>{
                 {fitOf(
                      simulatedWithHole(
                          "hawkes",
                          {{"intensity", "0.002"}, {"branching", "1.35"}, {"sigma", "0.1"}, {"rate", "0.15"}},
                          1)
                          .cache,
                      "hawkes", constant),
                  "The branching ratio is 1 or more"},
                 {fitOf(changed(simulatedWithHole(
                                    "hawkes", {{"intensity", "0.05"}, {"sigma", "1e-9"}, {"rate", "1"}}, 1),
                                [](Event& event) {
                                    event.place = {std::round(1e3 * event.place.x) / 1e3,
                                                   std::round(1e3 * event.place.y) / 1e3};
                                }),
                        "hawkes", constant),
                  "at the very same place"},
                 {fitOf(townCases(1), "hawkes", constant),
                  "The delays have grown as long as the period allows"},

                 {fitOf(cityCrimes(1, 1000, {20, 0.02, 0}), "hawkes"), "within the rounding of the times"},
                 {fitOf(changed(simulatedWithHole("etas", etasTruth(), 2),
                                [](Event& event) { event.time = std::floor(event.time); }),
                        "etas"),
                  "within the rounding of the times"},
                 {fitOf(loadText(
                            datedCsv(simulatedWithHole("hawkes", hawkesTruth(), 1).pattern()).toStdString(),
                            {{"crs", "planar"}, {"jitter-space", "0.7"}})
                            .cache,
                        "hawkes", constant),
                  "that of the jitter"},
                 {fitOf(exampleCache("clm-fires"), "hawkes", constant),
                  "cannot be told apart from lasting hot spots"}}) {
            VERIFY_MENTIONS(allWarningsOf(fit), words);
            QVERIFY2(quotesNothing(fit), words);
        }
    }

    void missingMagnitudesAreNamed() {
        VERIFY_MENTIONS(refusalOf([] { fitOf(townCases(1), "etas"); }), "No column seems to hold magnitudes");
        const Dataset whole = simulatedWithHole("etas", etasTruth(), 2);
        const auto withGaps = [&](std::uint32_t every, const char* code = "") {
            std::string text = "x,y,t,mag\n";
            for (const Event& event : whole.pattern().events()) {
                text += joined({exactText(event.place.x), exactText(event.place.y), exactText(event.time),
                                event.row % 4 < every
                                    ? code
                                    : std::string(whole.source.table->columns.back()[event.row])},
                               ",") +
                        "\n";
            }
            return loadText(text).cache;
        };
        VERIFY_MENTIONS(allWarningsOf(fitOf(withGaps(1), "etas")), "There is no magnitude for");
        const double b = fitOf(withGaps(1), "etas").figure("b_value");
        QCOMPARE(fitOf(withGaps(1, "-4"), "etas").figure("b_value"), b);
        QCOMPARE(fitOf(withGaps(1, "9.9"), "etas").figure("b_value"), b);
        VERIFY_MENTIONS(allWarningsOf(fitOf(whole.cache, "etas", {{"threshold", "-2"}})),
                        "so it was raised to");
        VERIFY_MENTIONS(refusalOf([&] { fitOf(withGaps(3), "etas"); }),
                        "has a magnitude from -5 to 12 for only");
        VERIFY_MENTIONS(refusalOf([&] {
                            fitOf(whole.cache, "etas", {{"threshold", "8"}});
                        }),
                        "Lower the threshold");
    }

    void aFitCanBeCancelledAndThreadsChangeNothing() {
        const auto fresh = [] { return simulatedWithHole("hawkes", hawkesTruth(), 4).cache; };
        std::stop_source stop;
        const Task task{stop.get_token(), [&](std::string_view stage, double done) {
                            if (stage == "Fitting" && done > 0) {
                                stop.request_stop();
                            }
                        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, run({fresh(), &methodNamed("fit-hawkes")}, {task}));
        const Figures figures = fitOf(fresh(), "hawkes").figures();
        withThreads(1, [&] { QCOMPARE(fitOf(fresh(), "hawkes").figures(), figures); });
    }

    void aFitServesAsANullAndDeclustersOnTheCommandLine() {
        const QStringList frame{"--window-box", "0,0,20,20", "--time-range", "0,700", "--time-unit", "days"};
        const CliRun cases = runCli(QStringList{"simulate", "hawkes", "--intensity", "formula:0.0002*(1 + x)",
                                                "--branching", "0.3", "--sigma", "0.1", "--rate", "0.3"} +
                                    frame);
        const QStringList input = QStringList{scratchFile("cases.csv", cases.out)} + frame;
        const CliRun fit = runCli(QStringList{"fit", "hawkes", "--out", "{scratch}/fit.json", "--declustered",
                                              "{scratch}/kept.csv", "--parents", "{scratch}/parents.csv",
                                              "--map", "{scratch}/maps.tif"} +
                                  input);
        QVERIFY2(fit.status == 0 && contentOf("{scratch}/maps.tif").contains("expectation, next 7 days"),
                 qPrintable(fit.err));
        const std::vector<double> kept = columnsOf(contentOf("{scratch}/parents.csv")).at("declustered");
        QCOMPARE(contentOf("{scratch}/kept.csv").count('\n') - 1, std::ranges::count(kept, 1));
        const auto pValueOf = [](const QStringList& command) {
            runCli(command + QStringList{"--simulations", "99", "--summary", "{scratch}/test.json"});
            return QJsonDocument::fromJson(contentOf("{scratch}/test.json"))["p_value"].toDouble(-1);
        };
        const QStringList envelope =
            QStringList{"envelope", "k", "--r", "0.1:0.4:4", "--t", "2,4,8", "--correction", "none"} + input;
        QCOMPARE(pValueOf(envelope +
                          QStringList{"--null", "inhomogeneous", "--intensity", "fit:{scratch}/fit.json"}),
                 0.01);
        QVERIFY(pValueOf(envelope + QStringList{"--null", "model:{scratch}/fit.json"}) > 0.02);
        QVERIFY(pValueOf({"test", "knox", "{scratch}/kept.csv", "--r", "0.2", "--t", "7"}) > 0.05);
    }
};

STIPPLE_TEST(TriggeringTest)

} // namespace stipple::test::triggering_test

#include "triggering_test.moc"
