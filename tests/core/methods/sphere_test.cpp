// Patterns on the whole sphere.

#include "core/data/pattern_cache.h"
#include "core/geometry/sphere.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/simulation/simulations.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/oracle.h"

#include <QFileInfo>

#include <hwy/targets.h>

namespace stipple::test::sphere_test {
using std::numbers::pi;

namespace {

std::vector<Event> eventsOf(const char* name, const std::string& count, std::uint64_t seed) {
    const Model& model = modelNamed(name);
    return simulate({&model, frameFor(model, loadModelFrame({})), {{"count", count}}, seed})
        .realisation.events;
}

/// On the unit sphere.
std::shared_ptr<const PatternCache> cacheOf(std::vector<Event> events, bool timed) {
    std::ranges::for_each(events, [&](Event& event) { event.time *= timed ? 1 : 0; });
    return std::make_shared<const PatternCache>(
        Pattern::onSphere(events, 1, timed ? std::optional(Interval{0, 1}) : std::nullopt));
}

Grid estimateOf(const char* name, const PatternCache& cache, const Settings& settings) {
    const Method& statistic = methodNamed(name);
    return estimate(statistic, {cache, settingsFor(statistic.parameters, settings)}).estimate();
}

/// By the haversine formula.
double arcBetween(Point a, Point b) {
    const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * pi / 360), 2); };
    return 2 *
           std::asin(std::sqrt(haversine(a.y - b.y) +
                               std::cos(a.y * pi / 180) * std::cos(b.y * pi / 180) * haversine(a.x - b.x)));
}

/// K and the product density at the angle c, and with times at t = 0.2.
std::pair<double, double> byDoubleLoop(std::span<const Event> events, double c, bool timed) {
    const auto n = double(events.size());
    double k = 0;
    double density = 0;
    for (const Event& a : events) {
        for (const Event& b : events) {
            const double arc = arcBetween(a.place, b.place);
            const double lag = std::abs(a.time - b.time);
            const double weight = &a == &b ? 0 : lag > std::min(a.time, 1 - a.time) ? 2 : 1;
            k += weight * double(arc <= c && lag <= 0.2) * 4 * pi / (n * (n - 1));
            density += weight * kernelByFormula(Kernel::ofOrder(2, 0.1), arc - c) /
                       (8 * pi * pi * std::sin(c)) *
                       (timed ? kernelByFormula(Kernel::ofOrder(0, 0.05), lag - 0.2) / 2 : 1);
        }
    }
    return {k, density};
}

} // namespace

class SphereTest : public QObject {
    Q_OBJECT

private slots:
    void sumsAreThoseOfADoubleLoopOnEveryTarget() {
        const Settings settings{
            {"r", "0.5,1.5,3"}, {"t", "0.2"}, {"space-bandwidth", "0.1"}, {"time-bandwidth", "0.05"}};
        for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            for (const bool timed : {false, true}) {
                const auto cache = cacheOf(eventsOf("sphere-cluster", "300", 1), timed);
                for (const auto& [row, c] : {std::pair{0, 0.5}, {1, 1.5}, {2, 3.0}}) {
                    const auto [k, density] = byDoubleLoop(cache->pattern().events(), c, timed);
                    VERIFY_CLOSE(estimateOf("sphere-k", *cache, settings)(row, 0), k, 1e-10);
                    VERIFY_CLOSE(estimateOf("sphere-product-density", *cache, settings)(row, 0), density,
                                 1e-10);
                }
            }
        }
        hwy::SetSupportedTargetsForTest(0);
    }

    void uniformPointsGiveTheAreaOfTheCap() {
        constexpr int runs = 100;
        Grid sums(3, 2);
        for (std::uint64_t seed = 0; seed < runs; ++seed) {
            const Grid k = estimateOf("sphere-k", *cacheOf(eventsOf("sphere-poisson", "400", seed), false),
                                      {{"r", "0.2,1.2,2.2,3.1416"}});
            VERIFY_CLOSE(k(3, 0), 4 * pi, 1e-12);
            for (std::size_t row = 0; row < 3; ++row) {
                sums(row, 0) += k(row, 0) / runs;
                sums(row, 1) += k(row, 0) * k(row, 0) / runs;
            }
        }
        const Estimate any =
            estimate(methodNamed("sphere-k"),
                     {*cacheOf(eventsOf("sphere-poisson", "9", 1), false), {{"r", "0.2,1.2,2.2"}}});
        for (std::size_t row = 0; row < 3; ++row) {
            const double cap = 2 * pi * (1 - std::cos(0.2 + double(row)));
            VERIFY_AT_MOST(std::abs(sums(row, 0) - cap),
                           4 * std::sqrt((sums(row, 1) - sums(row, 0) * sums(row, 0)) / runs));
            VERIFY_CLOSE(any.find("poisson")->values(row, 0), cap, 1e-12);
        }
    }

    void rotatingChangesNothing() {
        const std::vector<Event> events = eventsOf("sphere-cluster", "500", 2);
        std::vector<Event> turned = events;
        const Horizon axes({33, 51});
        for (Event& event : turned) {
            const Direction old = Direction::to(event.place);
            event.place = Direction{old.dot(axes.east), old.dot(axes.north), old.dot(axes.up)}.place();
        }
        for (const char* name : {"sphere-k", "sphere-product-density"}) {
            VERIFY_AT_MOST(relativeError(estimateOf(name, *cacheOf(turned, true), {}),
                                         estimateOf(name, *cacheOf(events, true), {})),
                           1e-8);
        }
    }

    // Each pair is 2° or 222.4 km apart, and none is near another.
    void pairsAcrossThePolesAndTheDateLineCountInEitherUnit() {
        scratchFile("pairs.csv", "x,y\n179,0\n181,0\n0,89\n180,89\n-90,-89\n90,-89\n");
        const auto k = [](const QString& flags) {
            return columnsOf(runCli(("estimate sphere-k {scratch}/pairs.csv " + flags).split(' ')).out)
                .at("estimate");
        };
        const std::vector<double> inRadians = k("--length-unit rad --r 0.0349,0.035");
        const std::vector<double> inKm = k("--r 222,223");
        QVERIFY(inRadians[0] == 0 && inKm[0] == 0);
        VERIFY_CLOSE(inRadians[1], 4 * pi * 6 / 30, 1e-12);
        VERIFY_CLOSE(inKm[1], inRadians[1] * 6371.0088 * 6371.0088, 1e-12);
    }

    void worldWidePlacesGoOnTheSphereUnlessTheyHaveAWindow() {
        const std::string world =
            "lon,lat,t" +
            runCli({"simulate", "sphere-poisson", "--time-range", "0,9"}).out.mid(5).toStdString();
        const Dataset dataset = loadText(world);
        QVERIFY(dataset.pattern().isOnSphere() && dataset.pattern().events().size() == 800);
        VERIFY_MENTIONS(warningsOf(dataset), "whole sphere is taken as observed");
        VERIFY_MENTIONS(refusalOf([&] { estimateOf("k", *dataset.cache, {}); }), "sphere-k");
        QVERIFY(loadDataset(dataset.selected({1, 2})).pattern().isOnSphere());
        QVERIFY(!loadText(world, {{"window-box", "0,0,40,40"}}).pattern().isOnSphere());
        QVERIFY(!loadText("lon,lat\n-87,41\n-88,42\n-87.5,41.2\n-87,42\n-87.4,41.5\n", {})
                     .pattern()
                     .isOnSphere());

        const Dataset jittered = loadText(world, {{"jitter-space", "100"}});
        Interval moves;
        for (std::size_t k = 0; k < 800; ++k) {
            moves.include(6371.0088 * arcBetween(dataset.pattern().events()[k].place,
                                                 jittered.pattern().events()[k].place));
        }
        QVERIFY(moves.high > 95 && moves.high <= 100);
    }

    void theTestsHoldTheirRateAndFindClusters() {
        const Settings lags{{"r", "0.1:0.6:4"}, {"t", "0.05:0.2:3"}};
        for (const char* null : {"uniform", "permute-times"}) {
            const auto rejects = [&](const char* model, std::uint64_t seed) {
                const Settings comparison{
                    {"null", null}, {"simulations", "19"}, {"seed", std::to_string(seed)}};
                return envelopeOf(cacheOf(eventsOf(model, "150", seed), true), "sphere-k", lags, comparison)
                           .figure("p_value") <= 0.05;
            };
            constexpr int runs = 400;
            double rate = 0;
            for (std::uint64_t seed = 0; seed < runs; ++seed) {
                rate += rejects("sphere-poisson", seed) ? 1.0 / runs : 0;
            }
            VERIFY_AT_MOST(std::abs(rate - 0.05), 3 * std::sqrt(0.05 * 0.95 / runs));
            QVERIFY(rejects("sphere-cluster", 1));
        }
    }

    void earthquakesCluster() {
        const QString path = expanded("{shared}/real-files/usgs-earthquakes.csv");
        if (!QFileInfo::exists(path)) {
            QSKIP("the shared files are not here");
        }
        const Dataset dataset = loadFile(path);
        QVERIFY(dataset.pattern().isOnSphere() && dataset.pattern().events().size() == 8051);
        const Estimate result =
            envelopeOf(dataset.cache, "sphere-k", {{"r", "100,500"}, {"t", "1"}}, {{"simulations", "19"}});
        QVERIFY(result.estimate()(0, 0) > 100 * result.find("upper")->values(0, 0));
    }
};

STIPPLE_TEST(SphereTest)

} // namespace stipple::test::sphere_test

#include "sphere_test.moc"
