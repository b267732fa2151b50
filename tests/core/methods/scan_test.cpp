// The scan statistics against a plain search, on patterns whose truth is known, and on bad input.

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/export/exports.h"
#include "core/io/readers/feature_reader.h"
#include "core/methods/catalogue.h"
#include "core/methods/run.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/plain_scan.h"
#include "tests/support/random_patterns.h"
#include "tests/support/scenarios.h"
#include "tests/support/suite.h"

namespace stipple::test::scan_test {
namespace {

Clusters scanOf(const std::shared_ptr<const PatternCache>& cache, const std::string& model,
                const Settings& settings) {
    return *run({cache, &methodNamed("scan-" + model), settings}).outcome->find<Clusters>();
}

/// Sites on a lattice, so that many distances are tied, and some without any case.
PlainScan randomSearch(Random& random, const std::string& model, bool onSphere) {
    const auto steps = std::size_t(random.whole(model == "permutation" ? 4 : 1, 14));
    PlainScan scan{.sites = {},
                   .mostShare = random.between(0.15, 0.6),
                   .longestRun = std::size_t(random.whole(1, int(steps))),
                   .prospective = steps > 1 && random.whole(0, 2) == 0,
                   .sphereRadius = onSphere ? 6371.0088 : 0};
    scan.mostRadius = random.whole(0, 2) == 0 ? (onSphere ? 2500 : 2) : scan.mostRadius;
    for (int k = 0; k < 30; ++k) {
        const int row = k / 6;
        const Point place{double(k % 6), double(row)};
        PlainSite& site = scan.sites.emplace_back(PlainSite{
            onSphere ? Point{std::remainder(150 + 14 * place.x, 360), 11 * place.y + 20} : place, {}});
        const double rate = k % 7 == 3 ? 0 : std::pow(random.between(0.2, 1.4), 3);
        for (std::size_t step = 0; step < steps; ++step) {
            site.cases.push_back(double(random.poisson(rate * (step % 3 == 0 ? 2 : 1))) + (k == 0 ? 1 : 0));
            site.controls.push_back(model == "bernoulli" ? double(random.poisson(2 * rate + 0.2)) : 0);
        }
        site.people = model == "poisson" ? std::round(100 * rate * random.between(0.5, 2)) + 1 : 0;
    }
    return scan;
}

/// The same sites with cases as chance would deal them out.
PlainScan underTheNull(PlainScan scan, Random& random) {
    struct Person {
        std::size_t site;
        std::size_t step;
        bool isCase;
    };
    std::vector<Person> all;
    std::vector<std::size_t> homes;
    for (std::size_t site = 0; site < scan.sites.size(); ++site) {
        PlainSite& own = scan.sites[site];
        homes.insert(homes.end(), std::size_t(own.people), site);
        for (std::size_t step = 0; step < own.cases.size(); ++step) {
            all.insert(all.end(), std::size_t(std::exchange(own.cases[step], 0)), {site, step, true});
            all.insert(all.end(), std::size_t(std::exchange(own.controls[step], 0)), {site, step, false});
        }
    }
    const bool hasControls = std::ranges::count(all, false, &Person::isCase) > 0;
    for (int k = 0; k < std::ssize(all); ++k) {
        Person& other = all[random.whole(0, k)];
        hasControls ? std::swap(all[k].isCase, other.isCase) : std::swap(all[k].step, other.step);
    }
    for (Person each : all) {
        if (!homes.empty()) {
            each = {homes[random.whole(0, int(homes.size()) - 1)],
                    std::size_t(random.whole(0, int(scan.sites[0].cases.size()) - 1)), true};
        }
        ++(each.isCase ? scan.sites[each.site].cases : scan.sites[each.site].controls)[each.step];
    }
    return scan;
}

/// As a table with a count column.
Dataset datasetOf(const PlainScan& scan) {
    std::string text = "x,y,t,n,type,people\n";
    for (const PlainSite& site : scan.sites) {
        for (std::size_t step = 0; step < site.cases.size(); ++step) {
            for (const auto& [count, type] :
                 {std::pair{site.cases[step], "case"}, {site.controls[step], "control"}}) {
                text += joined({exactText(site.place.x), exactText(site.place.y), std::to_string(step),
                                exactText(count), type, exactText(site.people)},
                               ",") +
                        "\n";
            }
        }
    }
    Settings settings{{"x", "x"},
                      {"y", "y"},
                      {"time", scan.sites[0].cases.size() > 1 ? "t" : "none"},
                      {"count-column", "n"},
                      {"population-column", scan.sites[0].people > 0 ? "people" : ""}};
    settings.merge(scan.sphereRadius > 0 ? Settings{{"crs", "EPSG:4326"}, {"geometry", "sphere"}}
                                         : Settings{{"window-box", "-1,-1,6,5"}});
    return loadText(text, settings);
}

/// Thirty further cases within 3 km of a place in the country, from day 400 to day 409.
CachePtr withOutbreak(std::uint64_t seed) {
    const CachePtr usual = townCases(seed, 400);
    std::vector<Event> events(usual->pattern().events().begin(), usual->pattern().events().end());
    Random random(seed);
    for (int k = 0; k < 30; ++k) {
        events.push_back({{150 + random.between(-2, 2), 40 + random.between(-2, 2)}, double(400 + k % 10)});
    }
    return std::make_shared<const PatternCache>(
        Pattern(events, usual->pattern().window(), usual->pattern().period(), usual->pattern().units()));
}

/// Writes SaTScan's files for four places on a line, and scans them.
CliRun satScan(const QString& model, const QByteArray& cases, const QByteArray& other,
               const QStringList& flags = {}) {
    const QString stem = "town";
    for (const char* ending : {".pop", ".ctl"}) {
        QFile::remove(expanded("{scratch}/" + stem + ending));
    }
    scratchFile(stem + ".geo", "a 1000 0\nb 2000 10\nc 3500 0\nd 9000 500\n");
    if (!other.isEmpty()) {
        scratchFile(stem + (model == "poisson" ? ".pop" : ".ctl"), other);
    }
    return runCli(QStringList{"scan", model, scratchFile(stem + ".cas", cases), "--simulations", "19"} +
                  flags);
}

} // namespace

class ScanTest : public QObject {
    Q_OBJECT

private slots:
    void equalsAPlainSearch_data() {
        QTest::addColumn<QString>("model");
        for (const char* model : {"permutation", "poisson", "bernoulli"}) {
            QTest::newRow(model) << model;
        }
    }

    void equalsAPlainSearch() {
        QFETCH(QString, model);
        Random random(1);
        for (int round = 0; round < 60; ++round) {
            const PlainScan plain = randomSearch(random, model.toStdString(), round % 4 == 3);
            Settings settings{{"max-share", exactText(plain.mostShare)},
                              {"max-radius", plain.mostRadius < 1e9 ? exactText(plain.mostRadius) : ""},
                              {"simulations", "1"},
                              {"clusters", "3"}};
            if (plain.sites[0].cases.size() > 1) {
                settings.insert({{"max-duration", std::to_string(plain.longestRun)},
                                 {"prospective", plain.prospective ? "yes" : "no"}});
            }
            std::vector<std::size_t> taken;
            const Clusters found = scanOf(datasetOf(plain).cache, model.toStdString(), settings);
            for (const Clusters::Cluster& cluster : found.items) {
                const PlainScan::Cluster expected = plain.best(taken);
                VERIFY_CLOSE(cluster.statistic, expected.statistic, 1e-9);
                VERIFY_CLOSE(cluster.expected, expected.expected, 1e-9);
                VERIFY_AT_MOST(std::abs(cluster.radius - expected.radius), 1e-6);
                QVERIFY(cluster.observed == expected.observed &&
                        double(cluster.cases.size()) == expected.observed);
                QCOMPARE(cluster.times.length(), double(expected.length));
                taken.insert(taken.end(), expected.sites.begin(), expected.sites.end());
            }
            QVERIFY(found.items.size() == 3 || plain.best(taken).statistic == 0);
        }
    }

    // The simulations stop short of what cannot change a p-value, so these are drawn and searched apart from
    // them.
    void pValuesAreThoseOfAPlainSearch() {
        Random random(2);
        for (const std::string model : {"permutation", "poisson", "bernoulli"}) {
            PlainScan plain = randomSearch(random, model, false);
            plain = {plain.sites, 0.3, 1e300, 1};
            const Clusters found = scanOf(
                datasetOf(plain).cache, model,
                {{"max-share", "0.3"}, {"max-duration", "1"}, {"simulations", "1999"}, {"clusters", "2"}});
            std::array<double, 2> reached{};
            for (int k = 0; k < 600; ++k) {
                const double statistic = underTheNull(plain, random).best().statistic;
                reached[0] += statistic >= found.items[0].statistic - 1e-9 ? 1.0 / 600 : 0;
                reached[1] += statistic >= found.items[1].statistic - 1e-9 ? 1.0 / 600 : 0;
            }
            for (const std::size_t k : {0, 1}) {
                const double p = found.items[k].pValue;
                VERIFY_AT_MOST(std::abs(p - reached.at(k)),
                               3.5 * std::sqrt(p * (1 - p) * (1.0 / 600 + 1.0 / 1999)) + 0.002);
            }
        }
    }

    void aboutOneInTwentyWithoutAnOutbreakIsRejected() {
        for (const std::size_t addresses : {0, 60}) {
            int rejected = 0;
            for (std::uint64_t seed = 1; seed <= 200; ++seed) {
                rejected += scanOf(townCases(seed, 150, {}, addresses), "permutation",
                                   {{"simulations", "19"}, {"clusters", "1"}, {"seed", std::to_string(seed)}})
                                        .items[0]
                                        .pValue <= 0.05
                                ? 1
                                : 0;
            }
            QVERIFY2(rejected >= 3 && rejected <= 19,
                     qPrintable(QString::number(rejected))); // 99.5% of a binomial's mass
        }
    }

    void aPlantedOutbreakIsFoundWithItsPlaceAndDates() {
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            const Clusters::Cluster best =
                scanOf(withOutbreak(seed), "permutation", {{"simulations", "99"}}).items.front();
            QVERIFY(best.pValue == 0.01 && best.observed >= 30 && best.times == Interval(400, 410) &&
                    best.when == "t = 400 to 409 days");
            VERIFY_AT_MOST(std::hypot(best.centre.x - 150, best.centre.y - 40) + best.radius, 10);
        }
    }

    void aReplayDatesTheFirstFlag() {
        const Finding finding = run({withOutbreak(1),
                                     &methodNamed("scan-permutation"),
                                     {{"replay", "yes"}, {"max-share", "0.2"}, {"max-duration", "30"}}});
        const Clusters& scans = *finding.outcome->find<Clusters>();
        const auto first = std::ranges::find_if(
            scans.items, [&](const Clusters::Cluster& each) { return scans.standsOut(each); });
        QVERIFY(first != scans.items.end() && Interval(400, 402).contains(first->lastTime) &&
                (first - 1)->lastTime == first->lastTime - 1);
        VERIFY_MENTIONS(finding.outcome->reading, "The first flag would have come with the events of t = 40");

        // It knows nothing of what came later.
        const Pattern& whole = finding.cache->pattern();
        const auto until = std::make_shared<const PatternCache>(whole.during({0, first->lastTime}));
        VERIFY_CLOSE(
            scanOf(
                until, "permutation",
                {{"prospective", "yes"}, {"max-share", "0.2"}, {"max-duration", "30"}, {"simulations", "1"}})
                .items[0]
                .statistic,
            first->statistic, 1e-9);
    }

    void anUnfinishedReplayDoesNotSayNever() {
        const auto cache = withOutbreak(1);
        Request request{*cache, {{"replay", "yes"}, {"max-share", "0.2"}, {"max-duration", "30"}}};
        std::vector<std::string> verdicts;
        request.show = [&](const Outcome& soFar) { verdicts.push_back(soFar.gist.verdict); };
        evaluate(methodNamed("scan-permutation"), request);
        QVERIFY(verdicts.size() > 1 && verdicts.front() == "No flag so far");
        QCOMPARE(std::ranges::count(verdicts, "Never flagged"), 0);
    }

    void keepingWeekdaysExplainsAWeeklyMarket() {
        std::string text = "x,y,t\n";
        for (int day = 0; day < 28; ++day) {
            for (int k = 0; k < 12; ++k) {
                text += (day % 7 == 5 ? "0,0," : std::to_string(k + 1) + ",1,") + std::to_string(day) + "\n";
            }
        }
        const Dataset dataset = loadText(text);
        QCOMPARE(scanOf(dataset.cache, "permutation", {{"simulations", "99"}}).items[0].pValue, 0.01);
        QCOMPARE(scanOf(dataset.cache, "permutation", {{"simulations", "99"}, {"weekdays", "yes"}})
                     .items[0]
                     .pValue,
                 1.0);
    }

    void clustersComeAtOnceAndThreadsChangeNothing() {
        const Analysis analysis{townCases(3, 200), &methodNamed("scan-permutation"), {{"simulations", "99"}}};
        std::vector<double> shown;
        const Finding inSteps = run(analysis, {.show = [&](const Finding& soFar) {
                                        shown.push_back(soFar.outcome->figure("simulations"));
                                    }});
        QVERIFY(shown.size() > 2 && shown[0] == 0 && shown[1] == 20 && !inSteps.outcome->preview);
        withThreads(1, [&] { QCOMPARE(run(analysis).outcome->reading, inSteps.outcome->reading); });
    }

    void theUsualStepSuitsTheTimes() {
        const auto stepFor = [](const std::string& times) {
            std::string text = "x,y,when\n";
            int k = 0;
            for (const std::string_view time : split(times, ' ')) {
                text += std::to_string(k % 2) + "," + std::to_string(k % 3) + "," + std::string(time) + "\n";
                ++k;
            }
            return *parseNumber(run({loadText(text, {{"time", "when"}, {"window-fit", "box"}}).cache,
                                     &methodNamed("scan-permutation"),
                                     {{"simulations", "1"}}})
                                    .outcome->settings.at("time-step"));
        };
        QCOMPARE(stepFor("2020-01-01 2020-01-02 2020-03-04 2021-05-06 2020-07-08"), 1.0);
        QCOMPARE(stepFor("2020-01-01T10:11 2020-01-02T03:17 2020-03-04T23:01 2020-05-06T12:40"), 1.0);
        QCOMPARE(stepFor("2020-01-01T10:11 2020-01-02T03:17 2020-01-04T23:01 2020-01-06T12:40"), 1.0 / 24);
        QCOMPARE(stepFor("1980-01-01 1990-01-02 2020-03-04 2001-05-06 2010-07-08"), 7.0);
    }

    void clustersAreDatedAsCoarselyAsTheEvents() {
        const auto whenFor = [](const std::function<std::string(int)>& dateOf, Settings settings) {
            std::string text = "x,y,date\n";
            for (int k = 0; k < 24 * 6 + 30; ++k) {
                text += k < 24 * 6
                            ? std::to_string(k % 6) + "," + std::to_string(k % 2) + "," + dateOf(k / 6) + "\n"
                            : "0,0," + dateOf(13 + k % 3) + "\n";
            }
            settings["simulations"] = "1";
            return scanOf(loadText(text, {{"window-fit", "box"}}).cache, "permutation", settings)
                .items.front()
                .when;
        };
        const auto month = [](int k) { return isoText(*stampOf({2020 + k / 12, 1 + k % 12, 1})); };
        QCOMPARE(whenFor(month, {}), "February to April 2021");
        QCOMPARE(whenFor(month, {{"time-step", "30"}, {"max-duration", "90"}}), "February to April 2021");
        QCOMPARE(whenFor(month, {{"time-step", "365"}}), "January to December 2021");
        VERIFY_MENTIONS(refusalOf([&] { whenFor(month, {{"time-step", "7"}}); }), "Give a multiple of 30.4");
        QCOMPARE(whenFor([](int k) { return isoText(*stampOf({2000 + k, 1, 1})); }, {}), "2013 to 2015");
        QCOMPARE(whenFor(
                     [](int k) {
                         return isoText(*stampOf({2023, 1, 2}) + 7 * k * secondsPerDay);
                     },
                     {}),
                 "the weeks of 3 to 17 April 2023");
    }

    void aColumnOfCountsIsAskedAboutAndIsNoType() {
        std::string text = "x,y,t,cases\n";
        for (int k = 0; k < 40; ++k) {
            text += std::to_string(k % 5) + "," + std::to_string(k % 3) + "," + std::to_string(k) + "," +
                    std::to_string(k % 4) + "\n";
        }
        const Dataset unsettled = loadText(text);
        const auto question = std::ranges::find_if(unsettled.notes, &DataNote::isQuestion);
        QVERIFY(question != unsettled.notes.end());
        const Dataset single = loadText(text, question->remedies[0].changes);
        QVERIFY(single.pattern().events().size() == 40 &&
                std::ranges::none_of(single.notes, &DataNote::isQuestion));
        const Dataset counted = loadText(text, question->remedies[1].changes);
        QCOMPARE(counted.pattern().events().size(), 60U);
        VERIFY_MENTIONS(refusalOf([&] { scanOf(counted.cache, "bernoulli", {}); }), "There are no controls");
    }

    void satScanFilesAreReadTogether() {
        // The place without cases or people lies between the two that make the cluster.
        auto columns = columnsOf(
            satScan("poisson", "a 6\nc 4\nd 2\n", "a 2000 100\nc 1990 50\nc 2010 150\nd 2000 1000\n").out);
        QVERIFY(columns.at("observed")[0] == 10 && columns.at("x")[0] == 2000);
        VERIFY_CLOSE(columns.at("expected")[0], 12 * 200 / 1200.0, 1e-12);

        columns = columnsOf(satScan("bernoulli", "a 6 2001\nb 0 2001\nd 2 2002\nd 1 2004\n",
                                    "a 1 2001\nb 9 2002\nd 20 2003\n")
                                .out);
        VERIFY_CLOSE(columns.at("expected")[0], 9 * 7 / 39.0, 1e-12);
    }

    void badInputIsNamedWithItsCure() {
        for (const auto& [refused, words] : std::vector<std::pair<CliRun, const char*>>{
                 {satScan("bernoulli", "a 6\nb 1\nd 2\n", ""), "There are no controls"},
                 {satScan("poisson", "a 6\nb 1\nd 2\n", ""), "There is no population"},
                 {satScan("poisson", "a 6\nb 1\nd 2\n", "a 2000 10\nd 2000 10\n"),
                  "line 2 is where the population is zero (location b)"},
                 {satScan("poisson", "a 6\nb -1\n", "a 2000 10\n"), "line 2 has a negative number of cases"},
                 {satScan("poisson", "a 6\nb 1\nd 1\n", "a 2000 -10\n"), "line 1 has a negative population"},
                 {satScan("permutation", "a 6 2001/1/1\nb 1 2001/1/9\nd 1 2001/1/9\n", "",
                          {"--time-step", "30"}),
                  "All the events are in one time step"},
                 {satScan("permutation", "a 6 2001/1/1\nb 1 2001/1/1\nd 1 2001/1/1\n", ""), "times"},
                 {runCli({"scan", "permutation", "--example", "clm-fires", "--centres", "all",
                          "--simulations", "99999"}),
                  "too large to finish"},
                 {runCli({"info", scratchFile("counts.csv", "x,y,t,n\n0,0,1,2\n1,1,2,-3\n0,1,3,1\n"),
                          "--count-column", "n", "--window-fit", "box"}),
                  "line 3 has a negative count"}}) {
            QVERIFY2(refused.status != 0 && refused.out.isEmpty(), words);
            VERIFY_MENTIONS(refused.err, words);
        }
        VERIFY_MENTIONS(satScan("poisson", "a 6\nb 1\nd 1\nzz 4\n", "a 2000 10\nb 2000 10\nd 2000 10\n").err,
                        "The location \"zz\" in town.cas is missing from the .geo file");
    }

    void clustersAreExportedAsCirclesRoundTheirEvents() {
        std::string text = "longitude,latitude,date\n";
        const CachePtr planted = withOutbreak(2);
        for (const Event& event : planted->pattern().events()) {
            text += exactText(8 + event.place.x / 70) + "," + exactText(49 + event.place.y / 111) + "," +
                    isoText(*stampOf({2021, 1, 1}) + event.time * secondsPerDay) + "\n";
        }
        const Dataset dataset = loadText(text);
        const Finding finding =
            run({dataset.cache, &methodNamed("scan-permutation"), {{"simulations", "19"}}});
        const Clusters::Cluster& best = finding.outcome->find<Clusters>()->items.front();
        QCOMPARE(best.when, "5 to 14 February 2022");
        for (const char* name : {"c.gpkg", "c.geojson", "c.kml"}) {
            exportPart(finding.outcome->parts.front(), "scan", *dataset.cache, scratch(name));
            const MapFeatures read = readFeatures({scratch(name)});
            QCOMPARE(read.items.size(), 10U);
            for (const std::uint32_t rank : best.cases) {
                QVERIFY2(polygonsHold(read.items[0].polygons,
                                      dataset.cache->inFile({dataset.pattern().events()[rank].place})[0]),
                         name);
            }
            QVERIFY(
                !polygonsHold(read.items[0].polygons, best.centreInFile + Point{0, 1.1 * best.radius / 111}));
        }
        VERIFY_MENTIONS(QString(contentOf("{scratch}/c.kml")), R"("start">2022-02-05T00:00:00<)");
        VERIFY_MENTIONS(QString(contentOf("{scratch}/c.kml")), "<name>Cluster 1</name>");
    }
};

STIPPLE_TEST(ScanTest)

} // namespace stipple::test::scan_test

#include "scan_test.moc"
