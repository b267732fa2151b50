#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/harmonic_regression.h"
#include "core/methods/intensity/intensity_plan.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <gdal_frmts.h>
#include <gdal_priv.h>

#include <numbers>
#include <numeric>

namespace stipple::test::intensity_test {
using std::numbers::pi;

namespace {

Estimate estimateOf(const char* name, const PatternCache& cache, const Settings& settings = {}) {
    return estimate(methodNamed(name), {cache, settings});
}

std::vector<double> atEvents(const PatternCache& cache, const Settings& settings,
                             Margin margin = Margin::Neither) {
    const Request request{cache, settings};
    return IntensityPlan(request).atEvents(margin);
}

double sumOf(const Grid& values) {
    return std::accumulate(values.values().begin(), values.values().end(), 0.0,
                           [](double sum, double value) { return std::isnan(value) ? sum : sum + value; });
}

Dataset notched() {
    return loadFile("{data}/notched.csv", {{"time-range", "0,20"}}, "{data}/notched-window.csv");
}

double bump(bool gaussian, double squared) {
    return gaussian ? std::exp(-squared / 2) : std::pow(std::max(1 - squared, 0.0), 2);
}

/// Each event's bump over its mass, which is summed on the cells of a fine grid; the event itself left out.
std::vector<double> spaceByDoubleLoop(const Pattern& pattern, bool gaussian, double h) {
    std::vector<Point> cells;
    for (const double x : cellCentres({0, 10}, 600)) {
        for (const double y : cellCentres({0, 10}, 1010)) {
            if (pattern.window().contains({x, y})) {
                cells.push_back({x, y});
            }
        }
    }
    const std::span<const Event> events = pattern.events();
    std::vector<double> values(events.size());
    for (const Event& source : events) {
        const auto at = [&](Point place) {
            return bump(gaussian, dot(place - source.place, place - source.place) / (h * h));
        };
        const double mass =
            std::transform_reduce(cells.begin(), cells.end(), 0.0, std::plus{}, at) / (60 * 101);
        for (std::size_t k = 0; k < events.size(); ++k) {
            values[k] += &events[k] == &source ? 0 : at(events[k].place) / mass;
        }
    }
    return values;
}

/// Likewise in time, or in its logarithm.
std::vector<double> timeByDoubleLoop(const Pattern& pattern, bool gaussian, double h, bool logarithm) {
    const std::span<const Event> events = pattern.events();
    std::vector<double> values(events.size());
    for (const Event& source : events) {
        const auto at = [&](double s) {
            return logarithm ? bump(gaussian, std::pow(std::log(s / source.time) / h, 2)) / s
                             : bump(gaussian, std::pow((s - source.time) / h, 2));
        };
        const std::vector<double> cells = cellCentres(pattern.period(), 20'000);
        const double mass = std::transform_reduce(cells.begin(), cells.end(), 0.0, std::plus{}, at) *
                            pattern.period().length() / 20'000;
        for (std::size_t k = 0; k < events.size(); ++k) {
            values[k] += &events[k] == &source ? 0 : at(events[k].time) / mass;
        }
    }
    return values;
}

} // namespace

class IntensityTest : public QObject {
    Q_OBJECT

private slots:
    void kernelEstimatesAgreeWithADoubleLoop() {
        Random random(1);
        const PatternCache cache(uniformPattern(random, notchedWindow(), {1, 11}, 50));
        for (const bool gaussian : {true, false}) {
            const double scale = gaussian ? 1 : 3;
            Settings settings{{"intensity", "kernel"},
                              {"intensity-kernel", gaussian ? "gaussian" : "quartic"},
                              {"intensity-space-bandwidth", exactText(1.2 * scale)},
                              {"intensity-time-bandwidth", exactText(scale)},
                              {"intensity-log-bandwidth", exactText(0.3 * scale)}};
            std::vector<double> expected = spaceByDoubleLoop(cache.pattern(), gaussian, 1.2 * scale);
            const std::vector<double> inTime = timeByDoubleLoop(cache.pattern(), gaussian, scale, false);
            VERIFY_AT_MOST(relativeError(atEvents(cache, settings, Margin::Space), expected), 1e-4);
            VERIFY_AT_MOST(relativeError(atEvents(cache, settings, Margin::Time), inTime), 1e-6);
            std::ranges::transform(expected, inTime, expected.begin(),
                                   [](double a, double b) { return a * b / 50; });
            VERIFY_AT_MOST(relativeError(atEvents(cache, settings), expected), 1e-4);
            settings["intensity-time-model"] = "log-kernel";
            VERIFY_AT_MOST(relativeError(atEvents(cache, settings, Margin::Time),
                                         timeByDoubleLoop(cache.pattern(), gaussian, 0.3 * scale, true)),
                           1e-6);
        }
    }

    void eachMarginIntegratesToTheNumberOfEvents() {
        const Dataset dataset = loadDataset(exampleNamed("imd-germany").source);
        for (const char* kernel : {"gaussian", "quartic"}) {
            const Estimate space = estimateOf("intensity-space", *dataset.cache,
                                              {{"intensity-kernel", kernel}, {"cells", "300"}});
            const auto side = [&](std::size_t axis) {
                return space.axes[axis].values[1] - space.axes[axis].values[0];
            };
            VERIFY_CLOSE(sumOf(space.estimate()) * side(0) * side(1), 636.0, 2e-3);
            QVERIFY(std::isnan(space.estimate()(0, 0)));
            for (const char* model : {"kernel", "log-kernel", "harmonic"}) {
                const Request request{
                    *dataset.cache,
                    {{"intensity", "kernel"}, {"intensity-kernel", kernel}, {"intensity-time-model", model}}};
                const std::vector<double> rates =
                    IntensityPlan(request).model().inTime(cellCentres({0, 2557}, 50'000));
                VERIFY_CLOSE(std::accumulate(rates.begin(), rates.end(), 0.0) * 2557 / 50'000, 636.0, 1e-4);
            }
        }
    }

    void aKnownTrendIsRecoveredAndReweightedAway() {
        Random random(2);
        const auto shape = [](Point place, double time) {
            return (0.2 + 0.08 * place.x) * (1 - 0.08 * time);
        };
        std::vector<Event> events = uniformEvents(random, notchedWindow(), {0, 10}, 40'000);
        std::erase_if(events, [&](const Event& event) {
            return random.between(0, 1) > shape(event.place, event.time);
        });
        const PatternCache cache({events, notchedWindow(), {0, 10}});
        const double peak = 40'000 / cache.pattern().volume();
        const Request request{cache,
                              {{"intensity", "kernel"},
                               {"intensity-space-bandwidth", "0.5"},
                               {"intensity-time-bandwidth", "0.4"}}};
        const IntensityPlan plan(request);
        // About 600 and 2,000 events lie under the two kernels: standard errors of 4% and 2%.
        VERIFY_CLOSE(plan.model().inSpace(std::vector<Point>{{7.5, 2.5}})[0], peak * 0.8 * 6, 0.15);
        VERIFY_CLOSE(plan.model().inTime(std::vector{2.5})[0] / plan.model().inTime(std::vector{7.5})[0], 2.0,
                     0.1);
        Settings settings{{"r", "0.5"}, {"t", "0.5"}};
        QVERIFY(estimateOf("k", cache, settings).find("ratio")->values(0, 0) > 1.25);
        settings.insert(request.settings.begin(), request.settings.end());
        VERIFY_CLOSE(estimateOf("k", cache, settings).find("ratio")->values(0, 0), 1.0, 0.05);
    }

    /// From bw.diggle and bw.scott.iso of spatstat.explore 3.0-6.
    void selectorsAgreeWithSpatstat() {
        const Dataset dataset = notched();
        for (const auto& [selector, expected] : {std::pair{"diggle", 0.32558708}, {"scott", 0.95491943}}) {
            const Estimate result = estimateOf("intensity-space", *dataset.cache,
                                               {{"intensity-space-bandwidth", selector}, {"cells", "2"}});
            VERIFY_CLOSE(result.hints.scales.at("intensity-space-bandwidth").used, expected, 1e-7);
        }
    }

    void theLikelihoodBandwidthIsTheLikeliest() {
        const Dataset dataset = loadDataset(exampleNamed("imd-germany").source);
        for (const auto& [name, margin] : {std::pair{"intensity-space-bandwidth", Margin::Space},
                                           {"intensity-time-bandwidth", Margin::Time}}) {
            const double best = estimateOf("intensity-time", *dataset.cache, {{name, "likelihood"}})
                                    .hints.scales.at(name)
                                    .used;
            const auto likelihood = [&, name = name, margin = margin](double h) {
                const std::vector<double> values =
                    atEvents(*dataset.cache, {{"intensity", "kernel"}, {name, exactText(h)}}, margin);
                return std::transform_reduce(values.begin(), values.end(), 0.0, std::plus{},
                                             [](double value) { return std::log(value); });
            };
            for (const double factor : {0.7, 0.97, 1.03, 2.0, 4.0}) {
                QVERIFY(likelihood(factor * best) < likelihood(best));
            }
        }
    }

    void theRegressionFindsTrendSeasonAndWeekdays() {
        Random random(3);
        const auto truth = [](double s) {
            return 100 *
                   std::exp(-s / 900 + 0.5 * std::sin(2 * pi * s / 365) - 0.2 * std::cos(4 * pi * s / 365)) *
                   (int(s) % 7 == 5 ? 0.5 : 1);
        };
        std::vector<double> times;
        for (std::size_t left = random.poisson(220 * 730); left > 0; --left) {
            if (const double s = random.between(0, 730); random.between(0, 220) < truth(s)) {
                times.push_back(s);
            }
        }
        const HarmonicRegression fit(times, {0, 730}, {365, 2, true, 1});
        for (const double s : cellCentres({0, 730}, 97)) {
            VERIFY_CLOSE(fit(s), truth(s), 0.07); // four standard errors on the thinnest day
        }
        // With weekdays alone the likelihood is highest at each weekday's mean count.
        std::erase_if(times, [](double s) { return s >= 728; });
        const HarmonicRegression days(times, {0, 728}, {365, 0, false, 1});
        VERIFY_CLOSE(days(12.5),
                     double(std::ranges::count_if(times, [](double s) { return int(s) % 7 == 5; })) / 104,
                     1e-9);
    }

    void theLastDayCountsInFull() {
        std::vector<Event> events(140, {{1, 1}});
        for (std::size_t k = 0; k < events.size(); ++k) {
            events[k].time = double(k % 28);
        }
        const Estimate result = estimateOf("intensity-time", PatternCache({events, squareWindow(2), {0, 27}}),
                                           {{"intensity-time-model", "harmonic"},
                                            {"intensity-weekdays", "yes"},
                                            {"intensity-harmonics", "0"},
                                            {"times", "7:13:7"}});
        VERIFY_AT_MOST(relativeError(result.estimate(), Grid(7, 1, 5)), 1e-9);
    }

    void aLoneEventStandsOnTheGaussianTail() {
        const PatternCache cache(
            {std::vector<Event>{{{20, 20}, 1}, {{20, 21}, 2}, {{30, 20}, 3}}, squareWindow(50), {0, 5}});
        VERIFY_CLOSE(
            atEvents(cache, {{"intensity", "kernel"}, {"intensity-space-bandwidth", "1"}}, Margin::Space)[2],
            (std::exp(-50) + std::exp(-50.5)) / (2 * pi), 1e-7);
    }

    void everyPixelCountsInARastersIntegral() {
        QByteArray grid = "ncols 500\nnrows 500\nxllcorner 0\nyllcorner 0\ncellsize 0.02\n";
        for (int k = 0; k < 500 * 500; ++k) {
            grid +=
                k == 500 * 400 + 333 || k == 500 * 401 + 100 ? "100001 " : "1 "; // the second is in the hole
        }
        const PatternCache cache({std::vector<Event>{{{5, 1}, 1}, {{9, 9}, 2}}, notchedWindow(), {0, 5}});
        VERIFY_CLOSE(atEvents(cache,
                              {{"intensity", "raster:" + scratchFile("towns.asc", grid).toStdString()}},
                              Margin::Time)[0],
                     84 + 40.0, 1e-6);
    }

    void aRasterIsReadByPixelAndMayBeScaled() {
        const Dataset dataset = loadText("x,y,t\n1,1,1\n3,1,2\n1,3,3\n4,4,4\n",
                                         {{"window-box", "0,0,4,4"}, {"time-range", "0,5"}});
        const std::string grid =
            "raster:" +
            scratchFile("rate.asc",
                        "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 2\n0.1 0.2\n0.3 0.4\n")
                .toStdString();
        QCOMPARE(atEvents(*dataset.cache, {{"intensity", grid}}), std::vector({0.3, 0.4, 0.1, 0.2}));
        VERIFY_CLOSE(atEvents(*dataset.cache, {{"intensity", grid}}, Margin::Space)[0], 1.5, 1e-12);
        VERIFY_CLOSE(atEvents(*dataset.cache, {{"intensity", grid}}, Margin::Time)[0], 4.0, 1e-12);
        VERIFY_CLOSE(atEvents(*dataset.cache, {{"intensity", grid}, {"intensity-scaling", "count"}})[0],
                     0.3 * 4 / 20, 1e-12);
    }

    void aGeoreferencedRasterMeetsTheEventsAndItsBandsShareThePeriod() {
        const Dataset dataset = loadText("lon,lat,t\n6.2,50.2,1\n6.8,50.3,2\n6.3,50.9,8\n6.7,50.7,9\n",
                                         {{"window-box", "6.1,50.1,6.9,50.95"}, {"time-range", "0,10"}});
        GDALRegister_GTiff();
        const std::string path = expanded("{scratch}/rate.tif").toStdString();
        {
            const GDALDatasetUniquePtr file(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
                path.c_str(), 2, 2, 2, GDT_Float32, nullptr));
            std::array<double, 6> toMap{6, 0.5, 0, 51, 0, -0.5};
            std::array<float, 8> values{1, 2, 3, 4, 5, 6, 7, 8};
            OGRSpatialReference degrees;
            degrees.SetWellKnownGeogCS("WGS84");
            file->SetGeoTransform(toMap.data());
            file->SetSpatialRef(&degrees);
            QCOMPARE(file->RasterIO(GF_Write, 0, 0, 2, 2, values.data(), 2, 2, GDT_Float32, 2, nullptr, 0, 0,
                                    0, nullptr),
                     CE_None);
        }
        QCOMPARE(atEvents(*dataset.cache, {{"intensity", "raster:" + path}}),
                 std::vector({3.0, 4.0, 5.0, 6.0}));
        // The four pixels' shares of the window, by the sines of their latitudes.
        const auto zone = [](double from, double to) {
            return std::sin(to * pi / 180) - std::sin(from * pi / 180);
        };
        VERIFY_CLOSE(atEvents(*dataset.cache, {{"intensity", "raster:" + path}}, Margin::Time)[0] /
                         dataset.pattern().window().area(),
                     (1.5 * zone(50.5, 50.95) + 3.5 * zone(50.1, 50.5)) / zone(50.1, 50.95), 5e-4);
        const Estimate map = estimateOf("intensity-space", *dataset.cache, {{"cells", "2"}});
        VERIFY_CLOSE(map.find("longitude")->values(0, 0), 6.3, 1e-3);
    }

    void refusals_data() {
        QTest::addColumn<QString>("intensity");
        QTest::addColumn<QString>("message");
        scratchFile("holed.asc",
                    "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\nNODATA_value 9\n1 9\n");
        scratchFile("words.tif", "not a raster");
        const auto row = [](const char* intensity, const char* message) {
            QTest::newRow(intensity) << expanded(intensity) << message;
        };
        row("column:rate", "at events.csv, line 3 is 0,");
        row("column:gappy", "at events.csv, line 4 is not a number");
        row("column:nothing", "\"rate\"");
        row("formula:5 - x", "at events.csv, line 5 is -4,");
        row("formula:1/(x - 1)", "at events.csv, line 2 is infinite");
        row("formula:2*z + 1", "at character 3, \"z + 1\"");
        row("formula:exp(x", "a bracket is not closed");
        row("formula:x +", "at its end");
        row("formula:0,5*x", "the decimal mark is a point");
        row("formula:x = 2", "at character 3");
        row("raster:{scratch}/holed.asc", "at events.csv, line 5 is 0,");
        row("raster:{scratch}/words.tif", "words.tif is not a raster");
        row("raster:{scratch}/none.tif", "no such file");
        row("0", "cannot be an intensity");
        row("smooth", "cannot be an intensity");
    }

    void refusals() {
        QFETCH(QString, intensity);
        QFETCH(QString, message);
        const Dataset dataset = loadText("x,y,t,rate,gappy\n1,1,4,2,1\n2,1,3,0,1\n3,2,2,1,\n9,4,1,1,1\n",
                                         {{"window-box", "0,0,10,5"}, {"time-range", "0,5"}});
        VERIFY_MENTIONS(refusalOf([&] {
                            estimateOf("k", *dataset.cache, {{"intensity", intensity.toStdString()}});
                        }),
                        message);
    }

    void saysWhatAnIntensityLacks() {
        const Dataset dataset = notched();
        VERIFY_MENTIONS(refusalOf([&] {
                            estimateOf("k-space", *dataset.cache, {{"intensity", "column:lambda"}});
                        }),
                        "the column is taken to hold the whole");
        VERIFY_MENTIONS(refusalOf([&] {
                            estimateOf("k", *dataset.cache,
                                       {{"intensity", "kernel"},
                                        {"intensity-kernel", "quartic"},
                                        {"intensity-space-bandwidth", "0.1"}});
                        }),
                        "No other event is within");
        VERIFY_MENTIONS(joined(estimateOf("k", *dataset.cache, {{"intensity", "formula:100"}}).warnings, " "),
                        "scale it to the number of events");
        VERIFY_MENTIONS(joined(estimateOf("k", *dataset.cache, {{"intensity", "100"}}).warnings, " "),
                        "times what the number of events suggests");
        VERIFY_MENTIONS(refusalOf([&] {
                            estimateOf("k-space", *dataset.cache, {{"intensity", "formula:t - 2"}});
                        }),
                        "notched.csv, line 2 is -1.64");
        QVERIFY(estimateOf("k1", *dataset.cache, {{"intensity", "column:lambda"}}).warnings.empty());
    }
};

STIPPLE_TEST(IntensityTest)

} // namespace stipple::test::intensity_test

#include "intensity_test.moc"
