// What all models share: seeds, presets, whole times, refusals, and the way to a pattern.

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/methods/models/simulated_dataset.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/oracle.h"

#include <numbers>
#include <set>

namespace stipple::test::simulation_test {

namespace {

Recipe inUnitCube(std::string_view model, const Settings& settings = {}) {
    static const std::shared_ptr<const PatternCache> cube = loadModelFrame({});
    return {&modelNamed(model), cube, settings};
}

std::vector<Event> eventsOf(const Recipe& recipe) {
    return simulate(recipe).realisation.events;
}

Dataset datasetOf(const Recipe& recipe) {
    return simulatedDataset(std::make_shared<const Simulation>(simulate(recipe)));
}

} // namespace

class SimulationTest : public QObject {
    Q_OBJECT

private slots:
    void everyPresetFillsAnyWindowAndRepeats() {
        for (const auto& frame : {loadModelFrame({}), loadModelFrame(exampleNamed("clm-fires").source)}) {
            for (const Model& model : models()) {
                if (model.domain == Domain::Sphere) {
                    continue;
                }
                for (const Preset& preset : model.presets(extentOf(frame->pattern()))) {
                    const Simulation first = simulate({&model, frame, preset.settings, 7});
                    const std::vector<Event>& events = first.realisation.events;
                    QVERIFY2(events.size() > 150 && events.size() < 3000 && first.idleSettings.empty(),
                             preset.label.c_str());
                    QVERIFY(Pattern(events, frame->pattern().window(), frame->pattern().period())
                                .outside()
                                .empty());
                    const ThreadLimit one(1);
                    QVERIFY2(eventsOf({&model, frame, first.settings, 7}) == events, preset.label.c_str());
                    QVERIFY(eventsOf({&model, frame, preset.settings, 8}) != events &&
                            eventsOf({&model, frame, preset.settings, 7, 1}) != events);
                }
            }
        }
    }

    void fixedCountsAndWholeTimesSuitEveryModel() {
        const auto frame = loadModelFrame({{}, {}, {{"window-box", "0,0,100,100"}, {"time-range", "1,150"}}});
        for (const Model& model : models()) {
            // Families of triggered events have no fixed size.
            if (model.domain != Domain::SpaceTime || model.name == "hawkes" || model.name == "etas") {
                continue;
            }
            for (const char* values : {"whole", "distinct"}) {
                const std::vector<double> times =
                    timesOf(eventsOf({&model, frame, {{"count", "40"}, {"time-values", values}}}));
                QVERIFY2(times.size() == 40 && times.front() >= 1 && times.back() <= 150, model.name.c_str());
                QVERIFY(std::ranges::all_of(times, [](double time) { return time == std::round(time); }));
                QVERIFY(values == QString("whole") || std::set(times.begin(), times.end()).size() == 40);
            }
        }
        const std::vector<double> days = timesOf(
            eventsOf({&modelNamed("poisson"), frame, {{"count", "150000"}, {"time-values", "whole"}}}));
        for (const double day : {1, 75, 150}) {
            VERIFY_CLOSE(double(std::ranges::count(days, day)), 1000.0, 0.13);
        }
    }

    void aHeldSeedChangesThePatternLittle() {
        for (const auto& [model, parameter, from, to] : {std::tuple{"poisson", "intensity", "800", "830"},
                                                         {"cluster", "sigma", "0.025", "0.0255"},
                                                         {"cluster", "offspring", "20", "21"},
                                                         {"cluster", "parent-intensity", "40", "42"},
                                                         {"shot-noise", "rate", "12", "12.3"},
                                                         {"hot-spot", "radius", "0.07", "0.072"},
                                                         {"log-gaussian", "space-scale", "0.1", "0.103"}}) {
            const std::vector<Event> before = eventsOf(inUnitCube(model, {{parameter, from}}));
            const std::vector<Event> after = eventsOf(inUnitCube(model, {{parameter, to}}));
            const auto stays = [&](const Event& a) {
                return std::ranges::any_of(after, [&](const Event& b) {
                    return std::hypot(a.place.x - b.place.x, a.place.y - b.place.y, a.time - b.time) < 0.01;
                });
            };
            QVERIFY2(before != after && 10 * std::ranges::count_if(before, stays) > 9 * std::ssize(before),
                     parameter);
        }
    }

    void fittedAndGriddedIntensitiesLeadTheEvents() {
        const auto germany = loadModelFrame(exampleNamed("imd-germany").source);
        const auto inTheWest = [](std::span<const Event> events) {
            return double(std::ranges::count_if(events,
                                                [](const Event& event) { return event.place.x < 4250; })) /
                   double(events.size());
        };
        VERIFY_CLOSE(inTheWest(eventsOf(
                         {&modelNamed("poisson"), germany, {{"intensity", "kernel"}, {"count", "5000"}}})),
                     inTheWest(germany->pattern().events()), 0.1);
        const QString grid =
            scratchFile("half.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 0.5\ndy 1\n0 2000\n");
        const std::vector<Point> places =
            placesOf(eventsOf(inUnitCube("poisson", {{"intensity", "raster:" + grid.toStdString()}})));
        QVERIFY(boundsOf(places).x.low >= 0.5);
        VERIFY_CLOSE(double(places.size()), 1000.0, 0.13);
    }

    void refusals_data() {
        QTest::addColumn<QString>("message");
        const auto row = [](const char* recipe, const char* message) { QTest::newRow(recipe) << message; };
        row("poisson intensity=1e9", "intensity: About 1,000,000,000 events are expected");
        row("log-gaussian intensity=1e9", "About 1,000,000,000 events");
        row("shot-noise intensity=1e9", "intensity: About 1,000,000,000 events");
        row("oriented intensity=1e9", "About 1,000,000,000 events");
        row("infection wait=1e-9", "wait: About 2,000,000,000 events");
        row("cluster offspring=1e9", "offspring: About 40,000,000,000 events");
        row("cluster sigma=100", "Make them narrower");
        row("cluster rate=1e-6", "shorter in time");
        row("cluster parent-intensity=1e9", "parent-intensity: About");
        row("hot-spot intensity=formula:x max-intensity=1e10", "would have to be proposed");
        row("cluster count=10 parent-intensity=1e-9", "no parent at all");
        row("poisson count=1e9", "up to 20000000");
        row("poisson intensity=-1", "Give a number above zero");
        row("poisson intensity=formula:1/x", "unbounded at x = 0");
        row("poisson intensity=formula:1/abs(x-0.3123)", "seems to be unbounded");
        row("poisson intensity=formula:x-0.5", "negative at");
        row("poisson intensity=formula:0*x", "zero wherever");
        row("poisson intensity=formula:900*x max-intensity=500", "max-intensity: The intensity reaches");
        row("cluster parent-intensity=formula:2*q",
            "parent-intensity: The formula cannot be read at character 3");
        row("poisson intensity=kernel", "no events to fit");
        row("poisson time-values=distinct", "2 whole numbers, too few");
        row("inhibition count=1000 space-distance=0.1",
            "space-distance: At this distance there is room for about 83");
        row("inhibition count=1000 time-distance=0.00078", "time-distance: Only");
        row("inhibition space-interaction=formula space-formula=d-1", "negative, but it is a chance");
        row("contagion space-distance=1e-9", "Only 1 of 600");
        row("infection latency=1", "died out after 1 case");
        row("infection count=100 wait=0.5", "count: The period ended");
        row("oriented intensity=1e5", "acceptance: Only");
        row("log-gaussian covariance=stable space-shape=2 space-scale=30 time-scale=30 cells=10 "
            "embedding=exact",
            "not positive definite");
        row("log-gaussian covariance=stable space-shape=3", "is no covariance");
        row("log-gaussian cells=1000", "at most 4 million");
        row("poisson sigma=1", "has no such setting");
    }

    void refusals() {
        QFETCH(QString, message);
        const std::vector<std::string_view> words = split(QTest::currentDataTag(), ' ');
        Settings settings;
        for (const std::string_view word : std::span(words).subspan(1)) {
            settings.emplace(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
        }
        VERIFY_MENTIONS(refusalOf([&] { simulate(inUnitCube(words[0], settings)); }), message);
    }

    void theTheoryIsOverlaidWhereItApplies() {
        const Settings lags{{"r", "0.05"}, {"t", "0.1"}};
        const Dataset clusters = datasetOf(inUnitCube("cluster"));
        const Estimate k = estimate(methodNamed("k"), {*clusters.cache, lags});
        const double excess = (1 - std::exp(-2)) * (1 - std::exp(-1)) / 40;
        VERIFY_CLOSE(k.find("theory")->values(0, 0), 2 * std::numbers::pi * 0.00025 + excess, 1e-9);
        VERIFY_CLOSE(k.find("difference")->theory(0, 0), excess, 1e-9);

        const Dataset fading = datasetOf(inUnitCube("shot-noise", {{"intensity", "formula:2000*exp(-t)"}}));
        QVERIFY(!estimate(methodNamed("k"), {*fading.cache}).find("theory"));
        QVERIFY(estimate(methodNamed("k"), {*fading.cache, {{"intensity", "formula:2000*exp(-t)"}}})
                    .find("theory"));
    }

    void aSimulatedPatternCanBeRevisedLikeAnyOther() {
        const Dataset made =
            datasetOf({&modelNamed("cluster"), loadModelFrame(exampleNamed("clm-fires").source)});
        const Dataset again = loadDataset(made.source);
        QCOMPARE(again.pattern().events().size(), made.pattern().events().size());
        QVERIFY(again.pattern().units().calendar && again.pattern().period() == made.pattern().period());
        VERIFY_AT_MOST(relativeError(timesOf(again.pattern().events()), timesOf(made.pattern().events())),
                       1e-11);

        Source shorter = made.source;
        shorter.set("time-range", "2000-01-01,2003-01-01");
        QCOMPARE(recipeOf(loadDataset(shorter)).frame->pattern().period().length(), 1096.0);
        QVERIFY(again.source.simulation);
        shorter.set("time-unit", "years");
        QVERIFY(!loadDataset(shorter).source.simulation);
    }

    void theCommandLineWritesReplicatesThatReadBack() {
        const QStringList frame{"--window-box", "6,50,7,51",    "--crs",
                                "EPSG:4326",    "--time-range", "2020-01-01,2020-03-01"};
        const QStringList command =
            QStringList{"simulate", "shot-noise", "--count", "50", "--seed", "3"} + frame;
        const QByteArray three = runCli(command + QStringList{"--replicates", "3", "--threads", "1"}).out;
        const QByteArray one = runCli(command).out;
        QVERIFY(one.startsWith("x,y,t\n6.") && three.startsWith("x,y,t,replicate\n") &&
                three.endsWith(",3\n"));
        QCOMPARE(three.count('\n'), 151);
        QCOMPARE(three.split('\n')[50], one.split('\n')[50] + ",1");
        VERIFY_MENTIONS(QString(runCli(QStringList{"info", scratchFile("made.csv", one)} + frame).out),
                        "\"events\": 50,");
        const CliRun unknown = runCli({"simulate", "strauss"});
        QCOMPARE(unknown.status, 2);
        VERIFY_MENTIONS(unknown.err, "\"strauss\" is not a model");
    }
};

STIPPLE_TEST(SimulationTest)

} // namespace stipple::test::simulation_test

#include "simulation_test.moc"
