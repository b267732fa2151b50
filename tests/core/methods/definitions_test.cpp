// Every statistic, under every correction, against a plain double loop.

#include "tests/support/definitions.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"
#include "tests/support/simulated.h"

#include <hwy/targets.h>

#include <numbers>
#include <numeric>

namespace stipple::test::definitions_test {

namespace {

constexpr double duration = 12;
constexpr const char* formula = "formula:0.05 + 0.01*x*t/6 + 0.02*y";

/// The integrals of x and y over the window.
Point firstMoments(const Window& window) {
    Point sum;
    forEachRing(window.parts(), [&](const Ring& ring) {
        forEachEdge(ring, [&](Point a, Point b) { sum = sum + cross(a, b) / 6 * (a + b); });
    });
    return sum;
}

/// A pattern with types, its settings, and the definitions that go with them.
struct Case {
    Case(const std::string& correction, bool tied, bool varying)
        : cache(makeStudy(
              correction == "translate" || correction == "modified-border" || correction == "ohser", tied)),
          settings{{"correction", correction}, {"intensity", varying ? formula : "constant"}},
          definitions{cache->pattern(), correction, varying ? known() : constant(), Kernel::epanechnikov(0.5),
                      Kernel::box(1)},
          // Ohser's correction rests on a table, and the angle of a tangent circle loses half its digits.
          tolerance(correction == "ohser" ? 2e-4
                    : tied                ? 1e-6
                                          : 1e-9) {}

    /// With ties, places are on a lattice that holds the window's vertices and edges, and times are whole.
    static std::unique_ptr<PatternCache> makeStudy(bool box, bool tied) {
        Random random(1);
        const Window window = box ? Window(Box{{0, 10}, {0, 8}}) : notchedWindow();
        std::vector<Event> events = uniformEvents(random, window, {0, duration}, 130);
        for (Event& event : events) {
            if (tied) {
                event = {{std::round(2 * event.place.x) / 2, std::round(2 * event.place.y) / 2},
                         std::round(event.time)};
            }
        }
        return typedStudy(events, window, {0, duration});
    }

    KnownIntensity known() const {
        const double area = cache->pattern().window().area();
        const Point moments = firstMoments(cache->pattern().window());
        return {
            [](const Event& e) { return 0.05 + 0.01 * e.place.x * e.time / 6 + 0.02 * e.place.y; },
            [](const Event& e) { return duration * (0.05 + 0.01 * e.place.x + 0.02 * e.place.y); },
            [=](const Event& e) { return 0.05 * area + 0.01 * moments.x * e.time / 6 + 0.02 * moments.y; }};
    }

    KnownIntensity constant() const {
        const auto n = double(cache->pattern().events().size());
        const double area = cache->pattern().window().area();
        const auto always = [&](double size) {
            return [value = std::sqrt(n * (n - 1)) / size](const Event&) { return value; };
        };
        return {always(area * duration), always(area), always(duration)};
    }

    double countOf(unsigned type) const {
        return double(std::ranges::count_if(cache->pattern().events(),
                                            [=](const Event& event) { return event.row % 3 == type; }));
    }

    /// The intensity of one type at its own events, and 0 at the others.
    std::function<double(const Event&)> intensityOf(unsigned type, bool timed = true) const {
        const Pattern& pattern = cache->pattern();
        return [=, this, &pattern, count = countOf(type)](const Event& event) {
            const double own =
                settings.at("intensity") == "constant"
                    ? count / (timed ? pattern.volume() : pattern.area())
                    : count / double(pattern.events().size()) *
                          (timed ? definitions.intensity.whole : definitions.intensity.space)(event);
            return event.row % 3 == type ? own : 0;
        };
    }

    /// With those of the settings that the statistic has.
    Estimate estimateOf(const std::string& name, Settings more = {}) const {
        const Method& statistic = methodNamed(name);
        more.insert(settings.begin(), settings.end());
        more.insert({{"r", "0.5,1,1.5,2.5"},
                     {"t", "1:3:3"},
                     {"space-bandwidth", "0.5"},
                     {"time-bandwidth", "1"},
                     {"type-column", "type"},
                     {"types", "\"c, or d\",a"}});
        std::erase_if(more, [&](const auto& setting) { return !statistic.find(setting.first); });
        return estimate(statistic, {*cache, more});
    }

    std::unique_ptr<PatternCache> cache;
    Settings settings;
    Definitions definitions;
    double tolerance;
};

/// value(r, t) at the result's lags; a curve's one lag is passed as both.
template <class Value>
double errorOf(const Estimate& result, const Value& value, const char* layer = "estimate") {
    Grid expected = result.estimate();
    for (std::size_t i = 0; i < expected.rows(); ++i) {
        for (std::size_t j = 0; j < expected.columns(); ++j) {
            const double found =
                value(result.axes[0].values[i], result.axes.back().values[result.axes.size() == 1 ? i : j]);
            expected(i, j) = std::isfinite(found) ? found : undefined;
        }
    }
    return std::isfinite(rangeOf(expected.values()).length())
               ? relativeError(result.find(layer)->values, expected)
               : HUGE_VAL;
}

void addCases(std::initializer_list<const char*> corrections = {"none", "isotropic", "translate", "border",
                                                                "modified-border", "ohser", "ohser-linear"}) {
    QTest::addColumn<QString>("correction");
    QTest::addColumn<bool>("tied");
    QTest::addColumn<bool>("varying");
    for (const char* correction : corrections) {
        for (const int variant : {0, 1, 2, 3}) {
            QTest::addRow("%s%s%s", correction, variant % 2 == 1 ? ", tied" : "",
                          variant > 1 ? ", varying" : "")
                << correction << (variant % 2 == 1) << (variant > 1);
        }
    }
}

Case currentCase() {
    QFETCH(QString, correction);
    QFETCH(bool, tied);
    QFETCH(bool, varying);
    return {correction.toStdString(), tied, varying};
}

} // namespace

class DefinitionsTest : public QObject {
    Q_OBJECT

private slots:
    void sumsOverPairs_data() { addCases(); }

    void sumsOverPairs() {
        const Case known = currentCase();
        for (const char* name : {"k",
                                 "k-forward",
                                 "k-space",
                                 "k-time",
                                 "k1",
                                 "k2",
                                 "separability-d",
                                 "pair-correlation",
                                 "product-density",
                                 "product-density-space",
                                 "product-density-time",
                                 "product-density-separable",
                                 "pair-correlation-space",
                                 "pair-correlation-time",
                                 "mark-variogram-space",
                                 "mark-variogram-time",
                                 "mark-mean-space",
                                 "mark-mean-time",
                                 "mark-correlation-space",
                                 "mark-correlation-time"}) {
            const double error = errorOf(
                known.estimateOf(name), [&](double r, double t) { return known.definitions.at(name, r, t); });
            QVERIFY2(error <= known.tolerance, qPrintable(QString("%1 is off by %2").arg(name).arg(error)));
        }
    }

    void separabilityOfExcesses_data() {
        addCases({"none", "isotropic", "translate", "border", "modified-border", "ohser-linear"});
    }

    void separabilityOfExcesses() {
        const Case known = currentCase();
        // It divides by small differences, which magnifies rounding and would magnify the error of Ohser's
        // table.
        VERIFY_AT_MOST(
            errorOf(known.estimateOf("separability-f"),
                    [&](double r, double t) { return known.definitions.at("separability-f", r, t); }),
            100 * known.tolerance);
    }

    void directionalK_data() { addCases(); }

    void directionalK() {
        const Case known = currentCase();
        const KnownIntensity& all = known.definitions.intensity;
        for (const int degrees : {45, 90, 200, 360}) {
            VERIFY_AT_MOST(errorOf(known.estimateOf("k-directional", {{"angle", std::to_string(degrees)}}),
                                   [&](double r, double t) {
                                       return known.definitions.sectorK(r, t, all.whole, all.whole, degrees);
                                   }),
                           known.tolerance);
            VERIFY_AT_MOST(
                errorOf(known.estimateOf("planar-k-directional", {{"angle", std::to_string(degrees)}}),
                        [&](double r, double) {
                            return known.definitions.sectorK(r, {}, all.space, all.space, degrees);
                        }),
                known.tolerance);
        }
    }

    void twoTypes_data() { addCases(); }

    void twoTypes() {
        const Case known = currentCase();
        const Pattern& pattern = known.cache->pattern();
        for (const bool timed : {true, false}) {
            for (const bool combined : {false, true}) {
                const auto errorIn = [&](const std::string& name, const auto& sum) {
                    const auto from = known.intensityOf(2, timed);
                    const auto to = known.intensityOf(0, timed);
                    const double back =
                        combined ? known.countOf(2) / (known.countOf(0) + known.countOf(2)) : 0;
                    return errorOf(known.estimateOf((timed ? "" : "planar-") + name,
                                                    {{"combine", combined ? "lotwick-silverman" : ""},
                                                     {"angle", "135"},
                                                     {"divisor", "r"}}),
                                   [&](double r, double lag) {
                                       const std::optional<double> t =
                                           timed ? std::optional(lag) : std::nullopt;
                                       return combined ? std::lerp(sum(r, t, from, to, false),
                                                                   sum(r, t, to, from, true), back)
                                                       : sum(r, t, from, to, false);
                                   });
                };
                const auto upTo = [&](double degrees) {
                    return [&, degrees](double r, std::optional<double> t, const auto& from, const auto& to,
                                        bool reversed) {
                        return known.definitions.sectorK(r, t, from, to, degrees, reversed);
                    };
                };
                const auto density = [&](double r, std::optional<double> t, const auto& from, const auto& to,
                                         bool /*reversed*/) {
                    return known.definitions.correlation(r, t, from, to) * known.countOf(0) *
                           known.countOf(2) / std::pow(timed ? pattern.volume() : pattern.area(), 2);
                };
                VERIFY_AT_MOST(errorIn("k-cross", upTo(360)), known.tolerance);
                VERIFY_AT_MOST(errorIn("k-directional-cross", upTo(135)), known.tolerance);
                VERIFY_AT_MOST(errorIn("product-density-cross", density), known.tolerance);
            }
        }
    }

    void smoothedOrientation_data() { addCases({"none", "isotropic", "translate", "border"}); }

    void smoothedOrientation() {
        const Case known = currentCase();
        for (const bool timed : {true, false}) {
            const Estimate result =
                known.estimateOf(timed ? "orientation-density" : "planar-orientation-density",
                                 {{"r-range", "0.5,1.5"}, {"t-range", "1,3"}, {"angle-bandwidth", "25"}});
            for (const std::size_t k : {0, 7, 45, 88, 90}) {
                VERIFY_CLOSE(
                    result.estimate()(k, 0),
                    known.definitions.directionDensity(
                        {0.5, 1.5}, timed ? std::optional(Interval{1, 3}) : std::nullopt, 2 * double(k), 25),
                    known.tolerance);
            }
        }
    }

    void overlaidCorrectionsAreTheirOwnEstimates() {
        const Case known("translate", false, true);
        for (const char* name : {"k", "product-density", "planar-pair-correlation"}) {
            const Estimate all = known.estimateOf(name, {{"overlay-corrections", "all"}});
            QCOMPARE(std::ranges::count_if(all.layers, &Layer::overlaid), 6);
            QCOMPARE(relativeError(all.find("estimate_modified_border")->values,
                                   known.estimateOf(name, {{"correction", "modified-border"}}).estimate()),
                     0);
        }
        QVERIFY_THROWS_EXCEPTION(SettingError,
                                 known.estimateOf("k", {{"overlay-corrections", "border,ripley"}}));
    }

    void anOverlayThatFailsLeavesTheEstimate() {
        const Estimate rose =
            estimate(methodNamed("orientation"), {*exampleCache("imd-germany"),
                                                  {{"r-range", "0,300"}, {"overlay-corrections", "border"}}});
        QVERIFY(std::isnan(rose.find("estimate_border")->values(0, 0)) && rose.estimate()(0, 0) > 0);
        VERIFY_MENTIONS(joined(rose.warnings, " "), "no estimate with the correction \"border\"");
    }

    void orientation_data() { addCases(); }

    void orientation() {
        const Case known = currentCase();
        const Estimate result =
            known.estimateOf("orientation", {{"r-range", "0.5,1.5"}, {"t-range", "1,3"}, {"sectors", "12"}});
        VERIFY_AT_MOST(errorOf(result,
                               [&](double degrees, double) {
                                   return known.definitions.orientation({0.5, 1.5}, {1, 3}, degrees);
                               }),
                       known.tolerance);
        VERIFY_CLOSE(result.find("share")->values(4, 0), result.estimate()(4, 0) - result.estimate()(3, 0),
                     1e-12);
    }

    void jWithFAndG_data() { addCases({"border"}); }

    void jWithFAndG() {
        const Case known = currentCase();
        const Pattern& pattern = known.cache->pattern();
        std::vector<Event> grid;
        double least = HUGE_VAL;
        for (int k = 0; k < 10 * 10 * 10; ++k) {
            const auto centre = [&](int stride) { return k / stride % 10 + 0.5; };
            if (Event site{{centre(1), centre(10)}, centre(100) * duration / 10};
                pattern.window().contains(site.place)) {
                least = std::min(least, known.definitions.intensity.whole(site));
                site.time = pattern.timeStep() > 0 ? std::round(site.time) : site.time;
                grid.push_back(site);
            }
        }
        for (const Event& event : pattern.events()) {
            least = std::min(least, known.definitions.intensity.whole(event));
        }
        const Estimate result = known.estimateOf("j", {{"grid", "10"}, {"r", "0.5,1,1.2"}});
        const auto f = [&](double r, double t) { return 1 - known.definitions.emptiness(grid, least, r, t); };
        const auto g = [&](double r, double t) {
            return 1 - known.definitions.emptiness(pattern.events(), least, r, t);
        };
        VERIFY_AT_MOST(errorOf(result, f, "f"), 1e-10);
        VERIFY_AT_MOST(errorOf(result, g, "g"), 1e-10);
        VERIFY_AT_MOST(errorOf(result, [&](double r, double t) { return (1 - g(r, t)) / (1 - f(r, t)); }),
                       1e-10);
    }

    void crossJ_data() { addCases({"border"}); }

    // With a trend, the least intensity is read back from the Poisson value of F; jWithFAndG() checks how it
    // is found.
    void crossJ() {
        const Case known = currentCase();
        const Pattern& pattern = known.cache->pattern();
        const bool constant = known.settings.at("intensity") == "constant";
        for (const bool timed : {true, false}) {
            const Estimate result =
                known.estimateOf(timed ? "j-cross" : "planar-j-cross", {{"r", "0.5,1,1.2"}});
            const double least = constant ? known.countOf(0) / (timed ? pattern.volume() : pattern.area())
                                          : -std::log1p(-result.find("f")->poisson(1, 0)) /
                                                (std::numbers::pi * (timed ? 2 + pattern.timeStep() : 1));
            const auto second = known.intensityOf(0, timed);
            const auto productAbout = [&](const Event& a, double r, double t) {
                return std::transform_reduce(pattern.events().begin(), pattern.events().end(), 1.0,
                                             std::multiplies(), [&](const Event& b) {
                                                 const bool counts = second(b) > 0 &&
                                                                     std::hypot(a.place.x - b.place.x,
                                                                                a.place.y - b.place.y) <= r &&
                                                                     std::abs(a.time - b.time) <= t;
                                                 return counts ? 1 - least / second(b) : 1.0;
                                             });
            };
            const auto g = [&](double r, double t) {
                double sum = 0;
                double count = 0;
                for (const Event& a : pattern.events()) {
                    if (a.row % 3 != 2 || pattern.window().distanceToBoundary(a.place) <= r + 1e-12 ||
                        (timed && std::min(a.time, duration - a.time) <= t)) {
                        continue;
                    }
                    sum += productAbout(a, r, timed ? t : duration);
                    ++count;
                }
                return 1 - sum / count;
            };
            VERIFY_AT_MOST(errorOf(result, g, "g"), 1e-9);
            VERIFY_CLOSE(result.estimate()(0, 0),
                         (1 - result.find("g")->values(0, 0)) / (1 - result.find("f")->values(0, 0)), 1e-12);
        }
    }

    void derivedLayersFollowFromTheEstimate() {
        const Case known("isotropic", true, false);
        const auto k = [&](double r, double t) { return known.definitions.at("k", r, t); };
        const auto poisson = [](double r, double t) { return 2 * std::numbers::pi * r * r * (t + 0.5); };
        const Estimate surface = known.estimateOf("k");
        VERIFY_AT_MOST(errorOf(surface, poisson, "poisson"), 1e-12);
        VERIFY_AT_MOST(errorOf(
                           surface, [&](double r, double t) { return k(r, t) / poisson(r, t); }, "ratio"),
                       1e-6);
        VERIFY_AT_MOST(
            errorOf(
                surface, [&](double r, double t) { return k(r, t) - poisson(r, t); }, "difference"),
            1e-5);
        VERIFY_AT_MOST(errorOf(
                           known.estimateOf("k1"),
                           [&](double r, double) {
                               return std::sqrt(known.definitions.at("k1", r, 0) / std::numbers::pi);
                           },
                           "l"),
                       1e-6);
        VERIFY_AT_MOST(errorOf(
                           known.estimateOf("k2"),
                           [&](double t, double) { return known.definitions.at("k2", 0, t) / 2 - t - 0.5; },
                           "l_difference"),
                       1e-6);
    }

    void everyKernelOnEveryVectorTarget() {
        for (const char* correction : {"isotropic", "border"}) {
            Case known(correction, false, true);
            for (const char* kernel : {"box", "biweight", "gaussian"}) {
                known.definitions.spaceKernel = Kernel::named(kernel)->withBandwidth(0.5);
                known.definitions.timeKernel = Kernel::named(kernel)->withBandwidth(1);
                std::map<std::pair<double, double>, double> expected;
                const auto value = [&](double r, double t) {
                    return expected.contains({r, t})
                               ? expected[{r, t}]
                               : expected[{r, t}] = known.definitions.at("pair-correlation", r, t);
                };
                for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
                    hwy::SetSupportedTargetsForTest(target);
                    const Estimate result = known.estimateOf(
                        "pair-correlation", {{"space-kernel", kernel}, {"time-kernel", kernel}});
                    hwy::SetSupportedTargetsForTest(0);
                    VERIFY_AT_MOST(errorOf(result, value), 1e-9);
                }
            }
        }
    }

    void tablesOfWeightsChangeLittle() {
        Random random(2);
        const PatternCache cache(uniformPattern(random, notchedWindow(), {0, duration}, 10'001));
        for (const char* name : {"k", "pair-correlation"}) {
            const Estimate tabulated = estimate(methodNamed(name), {cache});
            const double error =
                relativeError(tabulated.estimate(),
                              estimate(methodNamed(name), {cache, {{"edge-weights", "exact"}}}).estimate());
            QCOMPARE(tabulated.settings.at("edge-weights"), "table");
            QVERIFY(error > 0);
            VERIFY_AT_MOST(error, 1e-4);
        }
    }

    void settingsReproduceEachResultOnAnyThreads() {
        Random random(3);
        const std::vector<Event> events = uniformEvents(random, notchedWindow(), {0, duration}, 1500);
        const std::unique_ptr<PatternCache> cache = typedStudy(events, notchedWindow(), {0, duration});
        const std::unique_ptr<PatternCache> again = typedStudy(events, notchedWindow(), {0, duration});
        for (const Method* each : statistics()) {
            const Method& statistic = *each;
            if (statistic.domain == Domain::Sphere) {
                continue;
            }
            const Estimate first = estimate(
                statistic,
                {*cache, settingsFor(statistic.parameters, {{"intensity", "kernel"}, {"types", "a,b"}})});
            const ThreadLimit one(1);
            const Estimate second = estimate(statistic, {*again, first.settings});
            QVERIFY2(relativeError(second.estimate(), first.estimate()) == 0 && second.idleSettings.empty(),
                     statistic.name.c_str());
        }
    }
};

STIPPLE_TEST(DefinitionsTest)

} // namespace stipple::test::definitions_test

#include "definitions_test.moc"
