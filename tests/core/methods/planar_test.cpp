// Patterns without times.

#include "core/data/examples.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/simulation/simulations.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <numbers>

namespace stipple::test::planar_test {
using std::numbers::pi;

namespace {

std::shared_ptr<const PatternCache> cacheOf(const QString& name) {
    return (name == "holed" ? loadFile("{data}/holed.csv", {}, "{data}/holed-window.wkt")
                            : loadDataset(exampleNamed(name.toStdString()).source))
        .cache;
}

Estimate estimateOf(const char* name, const PatternCache& cache, const Settings& settings) {
    return estimate(methodNamed(name), {cache, settings});
}

double largestGap(const Grid& found, const std::vector<double>& expected) {
    double gap = 0;
    for (std::size_t k = 0; k < expected.size(); ++k) {
        gap = std::max(std::abs(found(k, 0) - expected[k]), gap);
    }
    return gap;
}

} // namespace

class PlanarTest : public QObject {
    Q_OBJECT

private slots:
    // Jest keeps to 128 pixels whatever it is told, which is the default here too.
    void spatstatAgrees() {
        for (const QString name : {"japanesepines", "redwood", "cells", "holed"}) {
            const auto expected = columnsOf(contentOf("{reference}/" + name + "_spatstat.csv"));
            const std::shared_ptr<const PatternCache> cache = cacheOf(name);
            QStringList radii;
            std::ranges::for_each(expected.at("r"), [&](double r) { radii << QString::number(r, 'g', 12); });
            const std::string r = radii.join(',').toStdString();
            VERIFY_AT_MOST(
                largestGap(estimateOf("planar-k", *cache, {{"r", r}}).estimate(), expected.at("k")), 1e-9);
            const Estimate j = estimateOf("planar-j", *cache, {{"r", r}, {"grid", "512"}});

            VERIFY_AT_MOST(largestGap(j.find("g")->values, expected.at("g")), 1e-9);
            VERIFY_AT_MOST(largestGap(j.find("f")->values, expected.at("f_exact")), 1e-9);
            // Fest and Jest take their distances from a transform that sometimes misses the nearest point.
            VERIFY_AT_MOST(largestGap(j.find("f")->values, expected.at("f")), 2e-3);
            VERIFY_AT_MOST(relativeError(estimateOf("planar-j", *cache, {{"r", r}}).estimate().values(),
                                         expected.at("j")),
                           1e-2);
        }
    }

    void thePinesAreRandomTheRedwoodsClusteredAndTheCellsRegular() {
        const auto test = [](const char* name) { return envelopeOf(cacheOf(name), "planar-k", {}, {}); };
        QVERIFY(test("japanesepines").figure("p_value") > 0.05);
        for (const auto& [name, side] : {std::pair{"redwood", "above"}, {"cells", "below"}}) {
            const Estimate result = test(name);
            VERIFY_AT_MOST(result.figure("p_value"), 0.05);
            VERIFY_MENTIONS(result.reading, QString("is %1 the").arg(side));
        }
    }

    void thePlugInIsThatOfKernSmooth() {
        for (const auto& [name, bandwidth] :
             {std::pair{"japanesepines", 0.05328}, {"redwood", 0.03618}, {"cells", 0.05671}}) {
            VERIFY_CLOSE(*cacheOf(name)->plugIn().spaceBandwidth(Kernel::gaussian()), bandwidth, 0.005);
        }
    }

    void sumsAreThoseOfADoubleLoop() {
        Random random(1);
        const std::vector<Event> events = uniformEvents(random, squareWindow(10), {0, 5}, 150);
        const std::unique_ptr<PatternCache> cache = typedStudy(events, squareWindow(10), {0, 5});
        // With the translation correction, at r = 1.5.
        const auto sumOf = [&](bool cross, const auto& term) {
            double sum = 0;
            for (std::size_t i = 0; i < events.size(); ++i) {
                for (std::size_t j = 0; j < events.size(); ++j) {
                    const Point v = events[j].place - events[i].place;
                    if (i != j && (!cross || (i % 3 == 0 && j % 3 == 1))) {
                        sum += term(std::hypot(v.x, v.y), v) / ((10 - std::abs(v.x)) * (10 - std::abs(v.y)));
                    }
                }
            }
            return sum;
        };
        const auto found = [&](const char* name, const char* divisor = "d") {
            return estimateOf(name, *cache,
                              settingsFor(methodNamed(name).parameters, {{"r", "1.5"},
                                                                         {"space-bandwidth", "0.4"},
                                                                         {"correction", "translate"},
                                                                         {"divisor", divisor},
                                                                         {"overlay-orders", "6"},
                                                                         {"types", "a,b"},
                                                                         {"r-range", "0,1.5"},
                                                                         {"sectors", "2"}}));
        };
        const auto smoothed = [](int order, bool byOwn) {
            return [=](double d, Point /*v*/) {
                return kernelByFormula(Kernel::ofOrder(order, 0.4), d - 1.5) / (2 * pi * (byOwn ? d : 1.5));
            };
        };
        const auto near = [](double d, Point /*v*/) { return double(d <= 1.5); };
        VERIFY_CLOSE(found("planar-product-density").estimate()(0, 0), sumOf(false, smoothed(2, true)), 1e-9);
        VERIFY_CLOSE(found("planar-product-density").find("order_6")->values(0, 0),
                     sumOf(false, smoothed(6, true)), 1e-9);
        VERIFY_CLOSE(found("planar-pair-correlation", "r").estimate()(0, 0),
                     sumOf(false, smoothed(2, false)) * 1e4 / (150 * 149), 1e-9);
        VERIFY_CLOSE(found("planar-pair-correlation-cross").estimate()(0, 0),
                     sumOf(true, smoothed(2, true)) * 1e4 / (50 * 50), 1e-9);
        VERIFY_CLOSE(found("planar-k-cross").estimate()(0, 0), sumOf(true, near) * 1e4 / (50 * 50), 1e-9);
        VERIFY_CLOSE(found("planar-orientation").estimate()(0, 0),
                     sumOf(false, [](double d, Point v) { return double(d <= 1.5 && v.x * v.y > 0); }) /
                         sumOf(false, near),
                     1e-9);
    }

    // The closed forms are written out here, so that the curves that are drawn are checked too.
    void modelsRecoverTheirProductDensities() {
        const auto thomas = [](double r) {
            return 500 * 500 + 50 * 100 * std::exp(-r * r / (4 * 0.0004)) / (4 * pi * 0.0004);
        };
        const auto hardCore = [](double r) {
            const double h = 0.025;
            const double b = pi * h * h;
            const double u =
                r < 2 * h ? 2 * b - 2 * h * h * std::acos(r / (2 * h)) + r / 2 * std::sqrt(4 * h * h - r * r)
                          : 2 * b;
            return r < h ? 0
                         : (2 * u * (1 - std::exp(-1000 * b)) - 2 * b * (1 - std::exp(-1000 * u))) /
                               (b * u * (u - b));
        };
        for (const auto& [name, density] : std::map<std::string, std::function<double(double)>>{
                 {"thomas", thomas}, {"matern-hard-core", hardCore}}) {
            const Model& model = modelNamed(name);
            const std::shared_ptr<const PatternCache> frame = frameFor(model, loadModelFrame({}));
            const std::vector<double> r{0.015, 0.03, 0.04, 0.08};
            constexpr int runs = 500;
            Grid sums(r.size(), 2);
            for (std::uint64_t seed = 0; seed < runs; ++seed) {
                const Dataset dataset =
                    simulatedDataset(std::make_shared<const Simulation>(simulate({&model, frame, {}, seed})));
                const Estimate result =
                    estimateOf("planar-product-density", *dataset.cache,
                               {{"r", "0.015,0.03,0.04,0.08"}, {"space-bandwidth", "0.002"}});
                for (std::size_t k = 0; k < r.size(); ++k) {
                    sums(k, 0) += result.estimate()(k, 0) / runs;
                    sums(k, 1) += std::pow(result.estimate()(k, 0), 2) / runs;
                    const double drawn =
                        result.find("theory")->values(k, 0) / result.find("poisson")->values(k, 0);
                    VERIFY_AT_MOST(std::abs(drawn - density(r[k]) / density(10)), 1e-9);
                }
            }
            for (std::size_t k = 0; k < r.size(); ++k) {
                VERIFY_AT_MOST(std::abs(sums(k, 0) - density(r[k])),
                               4 * std::sqrt((sums(k, 1) - sums(k, 0) * sums(k, 0)) / runs));
            }
        }
    }

    void eachStatisticTakesATrendAndAnEnvelopeWithoutTimes() {
        const std::string points = runCli({"simulate", "thomas", "--parent-intensity", "4", "--offspring",
                                           "60", "--sigma", "0.2", "--clusters"})
                                       .out.toStdString();
        QVERIFY(points.starts_with("x,y,cluster\n"));
        const auto cache = loadText(points, {{"window-box", "0,0,1,1"}, {"time", "none"}}).cache;
        for (const Method* each : statistics()) {
            const Method& statistic = *each;
            if (statistic.domain != Domain::Plane) {
                VERIFY_MENTIONS(refusalOf([&] { estimate(statistic, {*cache}); }),
                                statistic.domain == Domain::Sphere ? "flat map" : "no times");
                continue;
            }
            const Settings settings = settingsFor(
                statistic.parameters, {{"intensity", "kernel"}, {"type-column", "cluster"}, {"cells", "8"}});
            const Estimate result = envelopeOf(cache, statistic.name, settings,
                                               {{"null", "inhomogeneous"}, {"simulations", "19"}});
            QVERIFY2(result.figure("p_value") >= 0.05, statistic.name.c_str());
        }
        VERIFY_MENTIONS(refusalOf([&] {
                            envelopeOf(cache, "planar-k", {}, {{"null", "permute-times"}});
                        }),
                        "needs times");
        VERIFY_MENTIONS(refusalOf([&] {
                            estimateOf("planar-product-density", *cache, {{"overlay-orders", "3"}});
                        }),
                        "even orders");
    }
};

STIPPLE_TEST(PlanarTest)

} // namespace stipple::test::planar_test

#include "planar_test.moc"
