// The overview and all that follows it, on patterns like real ones.

#include "core/analysis/spoken.h"
#include "core/base/parallel.h"
#include "core/base/summaries.h"
#include "core/base/text.h"
#include "core/methods/second_order/bandwidth_advice.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/random_patterns.h"
#include "tests/support/scenarios.h"

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

#include <numbers>

namespace stipple::test::first_answer_test {

namespace {

Outcome outcomeOf(const char* method, const PatternCache& cache, const Settings& settings = {}) {
    return evaluate(methodNamed(method), {cache, settings});
}

std::vector<Event> eventsOf(const CachePtr& cache) {
    return {cache->pattern().events().begin(), cache->pattern().events().end()};
}

Verdicts::Item itemOf(const Outcome& overview, const std::string& name) {
    return *std::ranges::find(overview.find<Verdicts>()->items, name, &Verdicts::Item::name);
}

/// The overviews of those among so many patterns whose interaction gets this verdict.
std::vector<Outcome> verdictsOf(std::size_t patterns, const std::string& verdict,
                                const std::function<CachePtr(std::uint64_t)>& pattern) {
    std::vector<Outcome> outcomes(patterns);
    const auto work = [&](std::size_t seed) {
        outcomes[seed] = outcomeOf("overview", *pattern(seed), {{"simulations", "199"}});
    };
    forEachInTurn(patterns, work, "", {});
    std::erase_if(outcomes,
                  [&](const Outcome& outcome) { return itemOf(outcome, "interaction").verdict != verdict; });
    qInfo("%s for %zu of %zu", verdict.c_str(), outcomes.size(), patterns);
    return outcomes;
}

} // namespace

class FirstAnswerTest : public QObject {
    Q_OBJECT

private slots:
    // The bounds are three standard errors from a rate of 5%, or from the power that a trial of the method
    // measured.
    void verdictsAreRightOnRealisticPatterns() {
        for (const std::size_t addresses : {0, 300}) {
            const auto independent = verdictsOf(
                60, "none", [&](std::uint64_t seed) { return townCases(seed, 500, {}, addresses); });
            VERIFY_AT_MOST(52, double(independent.size()));
        }
        const auto crimes = verdictsOf(10, "found", [](std::uint64_t seed) {
            return cityCrimes(seed, 1000, {50, 0.2, 7});
        });
        const auto cases = verdictsOf(20, "found", [](std::uint64_t seed) {
            return townCases(seed, 500, {50, 5, 14});
        });
        VERIFY_AT_MOST(9, double(crimes.size()));
        VERIFY_AT_MOST(14, double(cases.size()));
        for (const auto& [found, lag, truth] :
             {std::tuple{&crimes, "r", 0.2}, {&crimes, "t", 7.0}, {&cases, "r", 5.0}, {&cases, "t", 14.0}}) {
            std::vector<double> named;
            for (const Outcome& outcome : *found) {
                named.push_back(outcome.figure(lag));
            }
            VERIFY_AT_MOST(std::abs(std::log(medianOf(named) / truth)), std::log(2.5));
        }
    }

    void nearDuplicatesAreNamed() {
        const auto doubtful = verdictsOf(10, "doubtful", [](std::uint64_t seed) {
            return cityCrimes(seed, 1000, {20, 0.02, 0});
        });
        VERIFY_AT_MOST(8, double(doubtful.size()));
        VERIFY_MENTIONS(doubtful.front().reading, "rests on near-duplicates");
        const CachePtr twice = cityCrimes(0, 1000, {40, 0.02, 0});
        VERIFY_MENTIONS(outcomeOf("knox", *twice, {{"scale", "auto"}, {"simulations", "19"}}).reading,
                        "may be duplicates");

        // Beside a true effect they neither lead the reading nor set the scale.
        std::vector<Event> events = eventsOf(cityCrimes(1, 1000, {80, 0.2, 7}));
        for (std::size_t k = 0; k < 1000; k += 10) {
            events.push_back(events[k]);
        }
        const PatternCache both(*cityCrimes(1, 1000, {80, 0.2, 7}), events);
        VERIFY_MENTIONS(
            outcomeOf("overview", both).reading,
            QRegularExpression("^Events within 200 m and (5|10) days .* which may be duplicates"));
    }

    void anExcessWithinMetresAndMinutesMayBeOneIncident() {
        const CachePtr crimes = cityCrimes(1, 1000, {});
        const auto headlineWithRepeatsAfter = [&](double days) {
            std::vector<Event> events = eventsOf(crimes);
            for (std::size_t k = 0; k < 900; k += 10) {
                events.push_back({events[k].place + Point{0.004, 0}, events[k].time + days, events[k].row});
            }
            const Pattern& like = crimes->pattern();
            const std::string reading =
                outcomeOf("overview",
                          PatternCache(Pattern(events, like.window(), like.period(), like.units())))
                    .reading;
            return reading.substr(0, endOfFirstSentence(reading));
        };
        VERIFY_MENTIONS(headlineWithRepeatsAfter(0.02), "may be several records of one incident.");
        QVERIFY(headlineWithRepeatsAfter(2.02).ends_with("(p = 0.001)."));
    }

    void ratiosKeepADecimal() {
        QCOMPARE(timesText(2.02), "2.0 times");
        QCOMPARE(timesText(1.62), "1.6 times");
        QCOMPARE(timesText(18.4), "18 times");
    }

    void repeatsAtOneAddressDoNotGiveTheScaleOfGeocodingNoise() {
        const CachePtr repeats = townCases(1, 1000, {150, 0, 14}, 500);
        std::vector<Event> events = eventsOf(repeats);
        for (std::size_t k = 0; k < events.size(); k += 50) {
            events[k].place.x += 4e-4;
        }
        const PatternCache noisy(*repeats, events);
        VERIFY_AT_MOST(outcomeOf("overview", noisy).figure("r"), 0.2);
        VERIFY_AT_MOST(
            0.5, *parseNumber(
                     outcomeOf("knox", noisy, {{"scale", "auto"}, {"simulations", "1"}}).settings.at("r")));
    }

    void aCrowdAtOnePlaceIsNamed() {
        const CachePtr city = cityCrimes(1);
        std::vector<Event> events = eventsOf(city);
        for (std::size_t k = 0; k < events.size(); k += 5) {
            events[k].place = {10, 10};
        }
        const auto warnings = [](const PatternCache& cache) {
            return asQString(joined(outcomeOf("multiscale", cache, {{"simulations", "1"}}).warnings, " "));
        };
        VERIFY_MENTIONS(warnings({*city, events}), "200 events share one place");
        QVERIFY(!warnings(*townCases(1, 500, {}, 300)).contains("share one place"));
    }

    void timesOnTheEndsOfMonthsAreEven() {
        Random random(1);
        std::vector<Event> events = uniformEvents(random, squareWindow(1), {0, 48}, 3000);
        std::ranges::for_each(events,
                              [](Event& event) { event.time = std::round(std::floor(event.time) * 30.44); });
        const PatternCache monthly({events, squareWindow(1), {0, 1431}});
        QVERIFY(itemOf(outcomeOf("overview", monthly, {{"simulations", "1"}}), "times").verdict == "even");
    }

    void placesAndTimesAreJudgedApart() {
        const Outcome city =
            outcomeOf("overview", *loadText(datedCsv(cityCrimes(1, 5000)->pattern()).toStdString()).cache,
                      {{"simulations", "19"}});
        QVERIFY(itemOf(city, "places").verdict == "uneven" && itemOf(city, "times").verdict == "uneven");
        VERIFY_MENTIONS(
            itemOf(city, "times").reading,
            QRegularExpression("common around (December|January|February) as around (June|July|August)"));
        VERIFY_MENTIONS(itemOf(city, "times").reading, "as common on Fridays");
        QVERIFY(!asQString(itemOf(city, "times").reading).contains("late in the period"));

        QVERIFY(itemOf(outcomeOf("overview", *exampleCache("redwood")), "places").verdict == "uneven");
        QVERIFY(itemOf(outcomeOf("overview", *exampleCache("japanesepines")), "places").verdict == "even");

        Random random(1);
        int uneven = 0;
        for (int trial = 0; trial < 40; ++trial) {
            const Window window = randomWindow(random);
            const PatternCache even(
                {uniformEvents(random, window, {0, 1000}, 400), window, {0, 1000}, {"km", "days"}});
            const Outcome outcome = outcomeOf("overview", even, {{"simulations", "1"}});
            uneven += int(itemOf(outcome, "places").verdict == "uneven") +
                      int(itemOf(outcome, "times").verdict == "uneven");
        }
        VERIFY_AT_MOST(uneven, 6); // five tests at 1% expect 2

        std::vector<Event> events = uniformEvents(random, squareWindow(1), {0, 1}, 400);
        std::ranges::for_each(events, [](Event& event) { event.time = std::pow(event.time, 8); });
        const std::string burst =
            itemOf(outcomeOf("overview", PatternCache({events, squareWindow(1), {0, 1}}),
                             {{"simulations", "1"}}),
                   "times")
                .reading;
        VERIFY_MENTIONS(burst, "Three quarters of the events fall within");
    }

    void tinyAndDegeneratePatternsGetAnAnswer() {
        for (const char* rows : {"1,1,0\n2,2,1\n", "1,1,0\n1,1,1\n1,1,2\n1,1,3\n1,1,4\n1,1,9\n",
                                 "1,1,0\n2,1,0\n3,1,0\n4,1,0\n5,1,0\n6,1,1\n"}) {
            const Dataset dataset = loadText(std::string("x,y,t\n") + rows, {{"window-box", "0,0,10,10"}});
            QVERIFY(itemOf(outcomeOf("overview", *dataset.cache), "interaction").verdict == "none");
            QVERIFY(
                !outcomeOf("product-density", *dataset.cache, {{"scale", "auto"}, {"band", "permutation"}})
                     .reading.empty());
            QVERIFY(!outcomeOf("near-repeat", *dataset.cache).reading.empty());
        }
    }

    void theBandCoversTownsAndItsMeanIsTheSeparableDensity() {
        const Settings settings{{"band", "permutation"},
                                {"r", "0,5,10,20,40"},
                                {"t", "0,15,30,60,120"},
                                {"space-bandwidth", "4"},
                                {"time-bandwidth", "7.5"}};
        double judged = 0;
        double covered = 0;
        for (std::uint64_t seed = 0; seed < 200; ++seed) {
            const Tabulation values = outcomeOf("product-density", *townCases(seed), settings).values();
            for (std::size_t cell = 0; cell < 25; ++cell) {
                const auto at = [&](const char* layer) { return values.find(layer)->values.values()[cell]; };
                const bool inside = at("ratio_lower") <= at("ratio") && at("ratio") <= at("ratio_upper");
                QVERIFY(cell < 5 ||
                        inside == (at("lower") <= at("estimate") && at("estimate") <= at("upper")));
                QVERIFY(at("sparse") == 0 || at("ratio_lower") == 0);
                judged += 1 - at("sparse");
                covered += inside ? 1 - at("sparse") : 0;
            }
        }
        qInfo("the band covers %.1f%% of %.0f cells", 100 * covered / judged, judged);
        VERIFY_AT_MOST(std::abs(covered / judged - 0.95), 0.02);

        const CachePtr towns = townCases(1);
        const Outcome separable =
            outcomeOf("product-density-separable", *towns,
                      settingsFor(methodNamed("product-density-separable").parameters, settings));
        VERIFY_CLOSE(outcomeOf("product-density", *towns, settings).values().find("null_mean")->values(2, 2),
                     separable.values().estimate()(2, 2), 1e-9);
    }

    void aSliderPreviewsTheBand() {
        const CachePtr towns = townCases(1);
        const Settings settings{{"band", "permutation"}, {"scale", "10,20"}, {"space-bandwidth", "7"}};
        preparePreviews(methodNamed("product-density"), {*towns, settings});
        const Estimate preview =
            estimate(methodNamed("product-density"), {*towns, settings, Precision::Preview});
        const Estimate exact = estimate(methodNamed("product-density"), {*towns, settings});
        QVERIFY(preview.preview);
        for (const char* layer : {"null_mean", "null_sd", "upper"}) {
            VERIFY_CLOSE(preview.find(layer)->values(20, 10), exact.find(layer)->values(20, 10), 0.01);
        }
    }

    void everythingFollowsTheScale() {
        const CachePtr city = cityCrimes(1, 1000, {80, 0.2, 7});
        const Outcome density = outcomeOf("product-density", *city, {{"scale", "0.2,7"}});
        QVERIFY(density.settings.at("r") == "0.0125:0.8:64" && density.settings.at("t") == "0:28:29");
        QVERIFY(density.settings.at("space-bandwidth") == "0.1" &&
                density.settings.at("time-bandwidth") == "3.5");
        const Outcome byHand = outcomeOf("knox", *city, {{"scale", "0.2,7"}, {"simulations", "19"}});
        QVERIFY(byHand.settings.at("r") == "0.2" && byHand.settings.at("t") == "7" &&
                !asQString(byHand.reading).contains("chosen from the data"));
        VERIFY_MENTIONS(byHand.reading, "Events within 200 m and 7 days of each other are");
        VERIFY_MENTIONS(outcomeOf("knox", *city, {{"scale", "auto"}, {"simulations", "19"}}).reading,
                        "This scale was chosen from the data");
        const Estimate envelope = envelopeOf(city, "product-density", {{"scale", "auto"}},
                                             {{"null", "permute-times"}, {"simulations", "199"}});
        VERIFY_AT_MOST(envelope.figure("p_value"), 0.05);
        VERIFY_MENTIONS(envelope.reading, "Rely on the overview's p = 0.001");
        VERIFY_MENTIONS(refusalOf([&] {
                            outcomeOf("k", *city, {{"scale", "0.2"}});
                        }),
                        "scale: \"0.2\" is not a scale");
        QCOMPARE(outcomeOf("k", *city, {{"r", "0.01:1:3:log"}}).values().axes[0].values,
                 (std::vector{0.01, 0.1, 1.0}));
    }

    void theNearRepeatTableLeadsToPairsAndChains() {
        // Rows 1, 2 and 4 make one chain, and rows 3 and 5 another. Rows 1 and 4 are too far apart to be a
        // pair.
        scratchFile("chain.csv", "x,y,t\n0,0,0\n3,4,2\n50,50,3\n6,8,4\n50,50,5\n90,0,20\n0,1,30\n");
        const QStringList command{"estimate", "near-repeat", "{scratch}/chain.csv", "--r", "5,10",
                                  "--t",      "2,10"};
        const auto table = columnsOf(runCli(command).out);
        QCOMPARE(table.at("observed"), (std::vector<double>{3, 0, 0, 1}));
        VERIFY_CLOSE(table.at("expected").front(), 5.0 * 6 / 21,
                     1e-12); // 5 pairs are close in space, and 6 in time
        QCOMPARE(columnsOf(runCli(command + QStringList{"--metric", "manhattan"}).out).at("observed"),
                 (std::vector<double>{1, 0, 2, 0}));
        QCOMPARE(runCli(command + QStringList{"--cell", "5,2", "--pairs", "{scratch}/p.csv", "--chains",
                                              "{scratch}/c.csv"})
                     .status,
                 0);
        QCOMPARE(contentOf("{scratch}/p.csv"),
                 "first,second,distance,delay,chain\n1,2,5,2,1\n2,4,5,2,1\n3,5,0,2,2\n");
        QCOMPARE(
            contentOf("{scratch}/c.csv"),
            "chain,event,position,size,since_first\n1,1,1,3,0\n1,2,2,3,2\n1,4,3,3,4\n2,3,1,2,0\n2,5,2,2,2\n");
    }

    // A small patch of the sphere is nearly flat, even where it lies across the 180th meridian.
    void testsOnTheGlobeAgreeWithTheFlatMap() {
        const CachePtr flat = cityCrimes(2, 300, {100, 0.2, 7});
        std::vector<Event> events = eventsOf(flat);
        constexpr double radius = 1e5;
        constexpr double degreesPerKm = 180 / std::numbers::pi / radius;
        std::ranges::for_each(events, [](Event& event) {
            event.place = {std::remainder(180 + degreesPerKm * (event.place.x - 10), 360),
                           degreesPerKm * event.place.y};
        });
        const PatternCache globe(
            Pattern::onSphere(events, radius, flat->pattern().period(), flat->pattern().units()));
        const Settings settings{
            {"scale", "0.2,7"}, {"simulations", "99"}, {"null", "permute-times"}, {"correction", "none"}};
        for (const char* name : {"knox", "local-knox", "local", "near-repeat"}) {
            const Settings own = settingsFor(methodNamed(name).parameters, settings);
            QCOMPARE(outcomeOf(name, globe, own).reading, outcomeOf(name, *flat, own).reading);
        }
        const auto pValues = [&](const PatternCache& cache) {
            return outcomeOf("local", cache, settings).find<EventColumns>()->columns.front().values;
        };
        QCOMPARE(pValues(globe), pValues(*flat));
        const Settings banded{{"scale", "0.2,7"}, {"band", "permutation"}};
        VERIFY_CLOSE(outcomeOf("sphere-product-density", globe, banded).values().find("ratio")->values(8, 4),
                     outcomeOf("product-density", *flat, banded).values().find("ratio")->values(8, 4), 1e-5);
    }

    void lagsStayOnTheIslands() {
        Random random(1);
        const Window islands =
            windowOfRings({{{0, 0}, {10, 0}, {10, 10}, {0, 10}}, {{50, 50}, {60, 50}, {60, 60}, {50, 60}}});
        const Pattern pattern = uniformPattern(random, islands, {0, 1}, 500);
        const PatternCache cache(pattern);
        const Tabulation k = outcomeOf("k", cache).values();
        // In a unit square γ̄(r) = 1 - 4r/π + r²/π.
        VERIFY_CLOSE(k.axes[0].values.back(), 10 * (2 - std::sqrt(4 - 2 * std::numbers::pi / 3)), 2e-3);
        VERIFY_CLOSE(medianOf(k.find("ratio")->values.values()), 1, 0.1);
        const Settings far{{"r", "5,30,70"}, {"t", "0.2"}, {"correction", "translate"}};
        const Grid density = outcomeOf("pair-correlation", cache, far).values().estimate();
        const Grid total = outcomeOf("k", cache, far).values().estimate();
        QVERIFY(density(0, 0) > 0 && std::isnan(density(1, 0)) && density(2, 0) > 0);
        QVERIFY(total(0, 0) > 0 && std::isnan(total(1, 0)) && std::isnan(total(2, 0)));
        const Tabulation byBounds = outcomeOf("k", PatternCache(pattern, {.table = {},
                                                                          .coordinateColumns = {},
                                                                          .georeference = {},
                                                                          .reachesByBounds = true}))
                                        .values();
        QVERIFY(byBounds.axes[0].values.back() == 15 && !std::isnan(byBounds.estimate().values().back()));

        const auto fitted = [](const Pattern& events) {
            return warningsOf(loadText(datedCsv(events).toStdString()));
        };
        VERIFY_MENTIONS(fitted(uniformPattern(random, islands, {0, 100}, 500)),
                        "of the fitted study area has no events");
        QVERIFY(!fitted(uniformPattern(random, squareWindow(1), {0, 100}, 500)).contains("has no events"));
    }

    void townsAreNeitherATrendNorOutbreaks() {
        const CachePtr towns = townCases(1);
        const Estimate trend = envelopeOf(towns, "k", {{"r", "5,10"}, {"t", "30"}},
                                          {{"null", "inhomogeneous"}, {"simulations", "39"}});
        VERIFY_MENTIONS(trend.reading, "With the trend smoothed half as widely p = ");
        QVERIFY(trend.question == "More than a smooth trend explains?" &&
                !asQString(trend.reading).contains("conservative"));
        QVERIFY(!asQString(outcomeOf("shot-noise", *towns).reading).contains("outbreak"));
        VERIFY_MENTIONS(outcomeOf("shot-noise", *townCases(1, 500, {150, 5, 14})).reading,
                        "The fit has outbreaks");
        VERIFY_MENTIONS(
            outcomeOf("product-density", *towns, {{"scale", "auto"}, {"band", "permutation"}}).reading,
            "Pairs are about as common as place and season explain, at distances of");
    }

    void theCommandsAnswerAndAdvise() {
        const CliRun overview = runCli({"overview", "--example", "imd-germany", "--threads", "1"});
        QCOMPARE(runCli({"overview", "--example", "imd-germany"}).out, overview.out);
        const QJsonObject interaction = QJsonDocument::fromJson(overview.out)["interaction"].toObject();
        QVERIFY(interaction["verdict"] == "found" && interaction["checks"].toObject().size() == 2);
        // These are from a trial of the method in another program.
        QVERIFY(interaction["r"] == 20 && interaction["t"] == 20 && interaction["observed"] == 118);
        VERIFY_CLOSE(interaction["expected"].toDouble(), 74.9, 1e-3);
        const QJsonDocument later = QJsonDocument::fromJson(
            runCli({"test", "multiscale", "--example", "imd-germany", "--same-time", "omit"}).out);
        QCOMPARE(later["p_value"], interaction["checks"]["same_time"]["p_value"]);

        const QStringList envelope{"envelope", "k", "--example", "imd-germany", "--simulations", "1"};
        VERIFY_MENTIONS(runCli(envelope).err, "--null permute-times --scale auto");
        VERIFY_MENTIONS(runCli(envelope + QStringList{"--null", "permute-times"}).err,
                        "--scale auto follows");
        QVERIFY(!runCli(envelope + QStringList{"--null", "permute-times", "--scale", "auto"})
                     .err.contains("note:"));
    }

    void theLocalTestFindsAftershocks() {
        const QString file = expanded("{shared}/real-files/hypoDD.reloc");
        if (!QFile::exists(file)) {
            QSKIP("The file of relocated earthquakes is not here.");
        }
        const Dataset quakes =
            loadFile(file, {{"x", "3"}, {"y", "2"}, {"time", "11,12,13,14,15,16"}, {"crs", "EPSG:4326"}});
        const std::span<const Event> events = quakes.pattern().events();
        const auto marked = [&](const char* scale) {
            return outcomeOf("local", *quakes.cache, {{"null", "permute-times"}, {"scale", scale}})
                .find<EventColumns>()
                ->columns.back()
                .values;
        };
        // At the overview's scale, it marks quakes that come within hours of one another on one patch of the
        // fault.
        const std::vector<double> bursts = marked("auto");
        const std::vector<double> neighbours =
            outcomeOf("local-knox", *quakes.cache, {{"r", "0.15"}, {"t", "0.375"}})
                .find<EventColumns>()
                ->columns.front()
                .values;
        // Over a week, it marks the swarm of September 1998. The sequences of 1993 and 2004 fill the whole
        // window.
        const std::vector<double> swarms = marked("1,7");
        Grid counts(2, 2);
        for (std::size_t k = 0; k < events.size(); ++k) {
            counts(0, neighbours[k] > 0 ? 1 : 0) += bursts[k] == 1 ? 1 : 0;
            counts(1, swarms[k] == 1 ? 1 : 0) +=
                quakes.pattern().units().calendar->text(events[k].time).starts_with("1998-09") ? 1 : 0;
        }
        QVERIFY(counts(0, 1) >= 10 && counts(0, 0) <= 0.05 * counts(0, 1));
        QVERIFY(counts(1, 1) > counts(1, 0));
    }
};

STIPPLE_TEST(FirstAnswerTest)

} // namespace stipple::test::first_answer_test

#include "first_answer_test.moc"
