#include "core/api/stipple.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <set>
#include <thread>

namespace stipple::test::library_test {

class LibraryTest : public QObject {
    Q_OBJECT

private slots:
    void givesTheNumbersOfTheCommandLine() {
        const auto cases = PointPattern::fromExample("imd-rhineland");
        const Answer answer = cases.envelope("k", {{"r", "5,10"}, {"simulations", "19"}});
        const auto expected = columnsOf(
            runCli({"envelope", "k", "--example", "imd-rhineland", "--r", "5,10", "--simulations", "19"})
                .out);
        QVERIFY(answer.columns.at("estimate") == expected.at("estimate") &&
                answer.columns.at("upper") == expected.at("upper"));
        QCOMPARE(cases.simulate("poisson", {{"count", "50"}}).events().figures.at("events"), 50.0);
    }

    void listsWhatItOffersAndOrdersItsColumns() {
        const std::vector<CatalogueEntry> entries = catalogue();
        const auto k = std::ranges::find(entries, "k", &CatalogueEntry::name);
        QVERIFY(k != entries.end() && k->kind == "statistic" && k->takesEnvelope);
        QCOMPARE(std::ranges::find(k->options, "correction", &OptionInfo::name)->defaultValue, "isotropic");

        const auto cases = PointPattern::fromExample("imd-rhineland");
        std::string header;
        const FullAnswer answer = cases.run("k", {{"r", "5"}, {"t", "30"}});
        std::ranges::for_each(answer.table, [&](const Column& column) { header += "," + column.name; });
        QVERIFY(runCli({"estimate", "k", "--example", "imd-rhineland"})
                    .out.startsWith((header.substr(1) + "\n").c_str()));
        QVERIFY(answer.table[0].unit == "km" && answer.table[1].unit == "days" &&
                answer.table[2].unit == "km² days");
        QCOMPARE(cases.run("local", {{"simulations", "19"}}).columns.at("p_value"),
                 columnsOf(runCli({"test", "local", "--example", "imd-rhineland", "--simulations", "19"}).out)
                     .at("p_value"));
    }

    void takesAWindowAndMarksFromMemory() {
        EventData data{{1, 2, 8, 1.0 / 3, 5, 9}, {1, 1, 8, 2, 5, 8}, {1, 2, 3, 4, 5, 6}};
        data.textMarks["kind"] = {"a", "b", "a", "b", "a", "b"};
        data.numberMarks["size"] = {1.234, 2.5, 3, 4, 5, 6};
        data.window = {{{0, 0}, {10, 0}, {10, 10}, {0, 10}}, {{4, 4}, {6, 4}, {6, 6}, {4, 6}}};
        const auto pattern = PointPattern::fromData(data, {{"time-range", "0,10"}});
        const Answer events = pattern.events();
        QVERIFY(events.figures.at("area") == 96 &&
                events.columns.at("x") == std::vector<double>({1, 2, 8, 1.0 / 3, 9}));
        // Three pairs of an a and a b are within 1.5, among 2 and 3 events in a volume of 960.
        VERIFY_CLOSE(pattern
                         .run("k-cross", {{"types", "a,b"},
                                          {"type-column", "kind"},
                                          {"r", "1.5"},
                                          {"t", "4"},
                                          {"correction", "none"}})
                         .columns.at("estimate")[0],
                     3 * 960.0 / (2 * 3), 1e-12);
        QCOMPARE(PointPattern::fromData(data, {{"keep", "size=2..4"}}).events().figures.at("events"), 3.0);

        data.t.clear();
        QCOMPARE(PointPattern::fromData(data).run("planar-k").table.front().name, "r");
        data.numberMarks["size"].pop_back();
        QVERIFY_THROWS_EXCEPTION(Failure, PointPattern::fromData(data));
    }

    void reportsProgressStopsAndKeepsToItsThreads() {
        const auto cases = PointPattern::fromExample("imd-rhineland");
        const Options options{{"r", "10"}, {"t", "90"}, {"simulations", "199"}};
        std::set<std::thread::id> threads;
        double last = 0;
        Control control{.progress =
                            [&](const std::string& /*stage*/, double done) {
                                threads.insert(std::this_thread::get_id());
                                last = done;
                            },
                        .threads = 1};
        QCOMPARE(cases.runEnvelope("k", options, control).columns, cases.envelope("k", options).columns);
        QVERIFY(threads == std::set{std::this_thread::get_id()} && last > 0.5);

        control.progress = [&](const std::string& /*stage*/, double /*done*/) {
            control.cancellation.cancel();
        };
        QVERIFY_THROWS_EXCEPTION(Stopped, cases.runEnvelope("k", options, control));
        QVERIFY_THROWS_EXCEPTION(
            Failure,
            cases.runEnvelope("k", options, {.progress = [](const std::string& /*stage*/, double /*done*/) {
                                  throw std::bad_cast();
                              }}));
    }

    void leavesTheHostsGdalAsItWas() {
        QCOMPARE(runCli({"export", "events", scratchFile("d.csv", "lon,lat,t\n6,50,1\n7,51,2\n6.2,50.9,3\n"),
                         "--window-fit", "box", "--out", "{scratch}/d.gpkg"})
                     .status,
                 0);
        CPLSetThreadLocalConfigOption("OGR_XLSX_HEADERS", "FORCE");
        OSRSetPROJEnableNetwork(TRUE); // no grid is needed here, so nothing is fetched
        const auto options = [] {
            const CPLStringList global(CPLGetConfigOptions());
            const CPLStringList own(CPLGetThreadLocalConfigOptions());
            return std::pair(global.size(), own.size());
        };
        const auto before = options();
        QCOMPARE(PointPattern::fromFile(expanded("{scratch}/d.gpkg").toStdString(), {{"window-fit", "box"}})
                     .events()
                     .figures.at("events"),
                 3.0);
        QVERIFY(options() == before && OSRGetPROJEnableNetwork() == TRUE);
        QCOMPARE(CPLGetConfigOption("OGR_XLSX_HEADERS", ""), "FORCE");
        OSRSetPROJEnableNetwork(FALSE);
    }

    void takesCoordinatesAndRefusesClearly() {
        const auto three =
            PointPattern::fromCoordinates({1, 2, 8}, {1, 1, 8}, {1, 2, 3}, {{"window-box", "0,0,10,10"}});
        QCOMPARE(three.estimate("knox", {{"r", "1"}, {"t", "1"}}).figures.at("statistic"), 1.0);
        QVERIFY_THROWS_EXCEPTION(Failure, three.estimate("k", {{"colour", "red"}}));
        QVERIFY_THROWS_EXCEPTION(Failure, PointPattern::fromFile("no such file"));
    }
};

STIPPLE_TEST(LibraryTest)

} // namespace stipple::test::library_test

#include "library_test.moc"
