#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/models/model.h"
#include "core/methods/simulation/simulations.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/files.h"
#include "tests/support/loading.h"
#include "tests/support/random_patterns.h"
#include "tests/support/simulated.h"

#include <numeric>

namespace stipple::test::envelope_test {

namespace {

bool same(const Grid& a, const Grid& b) {
    return std::ranges::equal(a.values(), b.values(),
                              [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

/// Of all layers that have envelopes.
bool leavesEnvelope(const Estimate& result) {
    bool leaves = false;
    for (const Layer& layer : result.layers) {
        for (std::size_t cell = 0; layer.envelope && cell < layer.values.values().size(); ++cell) {
            const double value = layer.values.values()[cell];
            leaves = leaves || value > layer.envelope->upper.values()[cell] ||
                     value < layer.envelope->lower.values()[cell];
        }
    }
    return leaves;
}

CachePtr typedOutbreaks() {
    const CachePtr cache = simulatedCache("shot-noise", {{"count", "150"}, {"parent-intensity", "25"}}, 1);
    return typedStudy({cache->pattern().events().begin(), cache->pattern().events().end()}, squareWindow(1),
                      {0, 1});
}

} // namespace

class EnvelopeTest : public QObject {
    Q_OBJECT

private slots:
    void everyStatisticTakesEveryNull() {
        const CachePtr cache = typedOutbreaks();
        const std::string file =
            scratchFile("m.json", R"({"model": "poisson", "settings": {"intensity": 150}})").toStdString();
        for (const Method* each : statistics()) {
            const Method& statistic = *each;
            // Those of places alone and of the globe have tests of their own.
            if (!statistic.takesEnvelope || statistic.heading.order >= headings::places.order) {
                continue;
            }

            const Settings settings =
                settingsFor(statistic.parameters,
                            {{"r", "0.05:0.15:4"}, {"t", "0.05:0.15:3"}, {"grid", "8"}, {"cells", "8"}});
            const Grid plain = estimate(statistic, {*cache, settings}).estimate();
            for (const std::string& null : std::vector<std::string>{
                     "uniform", "inhomogeneous", "permute-times", "shot-noise", "model:" + file}) {
                const Estimate result =
                    envelopeOf(cache, statistic.name, settings,
                               {{"null", null}, {"simulations", "19"}, {"trend-check", "no"}});
                const std::string name = statistic.name + " " + null + ": " + result.reading;
                QVERIFY2(same(result.estimate(), plain) && asQString(result.reading).contains("Against ") &&
                             !result.question.empty(),
                         name.c_str());
                QVERIFY2(!rangeOf(result.find("lower")->values.values()).empty(), name.c_str());
                QVERIFY2(leavesEnvelope(result) == (result.figure("p_value") <= 0.05), name.c_str());
            }
        }
    }

    void rhinelandIsAboveTheEnvelopeAtShortDistances() {
        const Estimate result = envelopeOf(exampleCache("imd-rhineland"), "product-density", {}, {});
        QCOMPARE(result.figure("p_value"), 0.001);
        for (std::size_t i = 0; result.axes[0].values[i] < 20; ++i) {
            QVERIFY(result.estimate()(i, 0) > result.find("upper")->values(i, 0));
        }
        VERIFY_MENTIONS(result.reading, "uniform events");
        VERIFY_MENTIONS(result.reading, "p = 0.001");
        VERIFY_MENTIONS(result.reading, "above the 95% global envelope");
        VERIFY_MENTIONS(result.reading, "within r = 8.01 to");
    }

    void aPointwiseEnvelopeAgreesWithTheClosedForm() {
        const Estimate result =
            envelopeOf(exampleCache("imd-germany"), "product-density", {{"r", "30,90,150"}, {"t", "100,500"}},
                       {{"envelope", "pointwise"}, {"simulations", "1999"}});
        for (const std::string end : {"lower", "upper"}) {
            for (std::size_t cell = 0; cell < 6; ++cell) {
                const auto at = [&](const std::string& name) {
                    return result.find(name)->values.values()[cell];
                };
                VERIFY_AT_MOST(std::abs(at(end) - at("band_" + end)) / at("null_sd"),
                               0.3); // its standard error is 0.06
            }
        }
        VERIFY_MENTIONS(result.reading, "is no test");
    }

    void theOrientationTestFindsTheDirection() {
        for (const double angle : {35, 125}) {
            const Settings truth{{"angle", std::to_string(angle)},
                                 {"tolerance", "10"},
                                 {"r-range", "0,0.15"},
                                 {"t-range", "0,0.1"},
                                 {"count", "250"}};
            const Estimate result = envelopeOf(simulatedCache("oriented", truth, 1), "orientation",
                                               {*truth.find("r-range"), *truth.find("t-range")}, {});
            QCOMPARE(result.figure("p_value"), 0.001);
            for (std::size_t k = 0; k < 18; ++k) {
                const double away = std::abs(10 * double(k) + 5 - angle);
                const bool above =
                    result.find("share")->values(k, 0) > result.find("share_upper")->values(k, 0);
                QVERIFY(away == 0 ? above : away <= 10 || !above);
            }
            VERIFY_MENTIONS(result.reading, QString("° to %1°").arg(angle + 15));
        }
    }

    void stepsStopsAndThreadsChangeNothing() {
        const CachePtr cache = typedOutbreaks();
        const Settings settings{{"intensity", "kernel"}, {"r", "0.05,0.1"}};
        const Settings comparison{{"null", "inhomogeneous"}, {"simulations", "99"}};
        Simulations stepped(cache, methodNamed("k"), settings, {comparison});
        std::stop_source stop;
        const Task task{stop.get_token(), [&](std::string_view /*stage*/, double done) {
                            if (done > 0.3) {
                                stop.request_stop();
                            }
                        }};
        QVERIFY_THROWS_EXCEPTION(Cancelled, stepped.extendTo(99, task));
        QVERIFY(stepped.count() > 0 && stepped.count() < 40);
        QCOMPARE(stepped.ranked(comparison).count, stepped.count());
        stepped.extendTo(150);
        const ThreadLimit one(1);
        const Estimate whole = envelopeOf(cache, "k", settings, comparison);
        QVERIFY(same(stepped.envelope(stepped.ranked(comparison), comparison).values().find("upper")->values,
                     whole.find("upper")->values));
        VERIFY_MENTIONS(whole.reading, "a smooth trend");
        const Layer& ratio = *whole.find("ratio");
        QCOMPARE(ratio.envelope->upper(1, 9),
                 whole.find("upper")->values(1, 9) / whole.find("poisson")->values(1, 9));
    }

    void drawnEventsFollowTheFittedIntensity() {
        const CachePtr cache =
            simulatedCache("poisson", {{"count", "60"}, {"intensity", "formula:exp(-5*x - 4*t)"}}, 1);
        for (const Settings& shape : {Settings{},
                                      {{"intensity-kernel", "quartic"}},
                                      {{"intensity-time-model", "log-kernel"}},
                                      {{"intensity-time-model", "harmonic"}}}) {
            Settings settings = shape;
            settings["intensity"] = "kernel";
            Estimate described;
            const NullModel null = makeNull(cache, settings, {{{"null", "inhomogeneous"}}}, {}, described);
            Grid counts(2, 10);
            for (std::uint64_t k = 0; k < 300; ++k) {
                for (const Event& event : null.draw(RandomStream(k), {})) {
                    ++counts(0, std::size_t(10 * event.place.x));
                    ++counts(1, std::size_t(10 * event.time));
                }
            }
            const Request request{*cache, settings};
            const IntensityPlan plan(request);
            for (std::size_t bin = 0; bin < 10; ++bin) {
                std::vector<Point> places;
                const Interval strip{0.1 * double(bin), 0.1 * double(bin + 1)};
                for (const double x : cellCentres(strip, 10)) {
                    std::ranges::transform(cellCentres({0, 1}, 40), std::back_inserter(places),
                                           [&](double y) {
                                               return Point{x, y};
                                           });
                }
                for (const std::size_t axis : {0, 1}) {
                    const std::vector<double> values = axis == 0
                                                           ? plan.model().inSpace(places)
                                                           : plan.model().inTime(cellCentres(strip, 400));
                    const double expected = 300 * 0.1 * std::reduce(values.begin(), values.end()) / 400;
                    VERIFY_AT_MOST(std::abs(counts(axis, bin) - expected), 4 * std::sqrt(expected) + 1);
                }
            }
        }
    }

    void tinyValuesSurviveSinglePrecision() {
        const auto pIn = [](double metres) {
            Random random(3);
            const auto cache = std::make_shared<const PatternCache>(
                uniformPattern(random, squareWindow(metres), {0, 1e9}, 100));
            return envelopeOf(cache, "product-density", {}, {{"simulations", "39"}}).figure("p_value");
        };
        QVERIFY(pIn(1) < 1);
        QCOMPARE(pIn(0x1p30), pIn(1));
    }

    void aModelOfSeveralTypesKeepsThem() {
        const auto medianAgainst = [](const char* typing) {
            const Comparison comparison{
                {{"null", "model"}, {"simulations", "99"}},
                SavedModel{&modelNamed("cluster"), {{"type-count", "2"}, {"typing", typing}}}};
            const Finding finding = run(
                {typedOutbreaks(), &methodNamed("k-cross"), {{"r", "0.05"}, {"t", "0.05"}}, {}, comparison});
            const Layer& k = finding.outcome->values().layers.front();
            return k.envelope->median(0, 0) / k.poisson(0, 0);
        };
        VERIFY_AT_MOST(std::abs(medianAgainst("independent") - 1), 0.2);
        VERIFY_AT_MOST(3, medianAgainst("random-labels"));
    }

    void aColumnIsNotShuffledAwayFromItsTimeOrPlace() {
        std::string text = "x,y,t,rate,type\n";
        const CachePtr outbreaks = typedOutbreaks();
        for (const Event& event : outbreaks->pattern().events()) {
            text += exactText(event.place.x) + "," + exactText(event.place.y) + "," + exactText(event.time) +
                    ",150," + (event.row % 2 == 0 ? "a\n" : "b\n");
        }
        const CachePtr cache = loadText(text, {{"window-box", "0,0,1,1"}}).cache;
        const auto tested = [&](const char* null, Settings settings) {
            settings.insert({{"intensity", "column:rate"}, {"r", "0.1"}, {"t", "0.1"}});
            return envelopeOf(cache, "k-cross", settings, {{"null", null}, {"simulations", "19"}}).reading;
        };
        for (const Settings& settings :
             {Settings{{"intensity-column-holds", "time"}},
              {{"intensity-column-holds", "space"}, {"intensity-time-column", "rate"}}}) {
            VERIFY_MENTIONS(refusalOf([&] { tested("permute-times", settings); }), "would reject wrongly");
        }
        VERIFY_MENTIONS(refusalOf([&] { tested("random-labels", {}); }), "relabelled events");
        VERIFY_MENTIONS(tested("permute-times", {}), "does not depend on time");
        QVERIFY(tested("permute-times", {{"intensity-column-holds", "space"}}).find("depend on time") ==
                std::string::npos);
    }

    void saysWhenItCannotAnswer() {
        const CachePtr cache = typedOutbreaks();
        const Estimate unmoved =
            envelopeOf(cache, "k-space", {}, {{"null", "permute-times"}, {"simulations", "39"}});
        QCOMPARE(unmoved.figure("p_value"), 1.0);
        VERIFY_MENTIONS(unmoved.reading, "cannot answer");
        VERIFY_MENTIONS(envelopeOf(cache, "k", {}, {{"simulations", "5"}}).warnings.back(),
                        "at least 19 simulations");

        const std::vector<Point> places = placesOf(cache->pattern().events());
        const auto hulled = std::make_shared<const PatternCache>(
            Pattern(cache->pattern().events(), fitWindow(places, WindowFit::Hull), {0, 1}));
        VERIFY_MENTIONS(envelopeOf(hulled, "k", {}, {{"simulations", "19"}}).warnings.back(),
                        "reject too often");
        QVERIFY(envelopeOf(cache, "k", {{"intensity-weekdays", "yes"}, {"intensity-space-bandwidth", "0.2"}},
                           {{"null", "inhomogeneous"}, {"simulations", "19"}})
                    .idleSettings ==
                Settings({{"intensity-weekdays", "It applies only to the model \"harmonic\" in time."}}));

        const auto refusal = [&](const Settings& comparison, const Settings& settings = {}) {
            return refusalOf([&] { envelopeOf(cache, "k", settings, comparison); });
        };
        const auto model = [&](const QByteArray& json) {
            return refusal({{"null", "model:" + scratchFile("bad.json", json).toStdString()}});
        };
        VERIFY_MENTIONS(refusal({{"null", "poison"}}), "null: \"poison\" is not one of the choices");
        VERIFY_MENTIONS(refusal({{"null", "model:"}}), "model:FILE");
        VERIFY_MENTIONS(refusal({{"simulations", "0"}}), "simulations: ");
        VERIFY_MENTIONS(refusal({{"simulations", "60000"}}, {{"r", "0.01:0.2:200"}}), "more than 3 GB");
        VERIFY_MENTIONS(model("x,y,t"), "does not hold a model");
        VERIFY_MENTIONS(model(R"({"model": "poisson", "settings": {"sigma": 1}})"), "no such setting");
        VERIFY_MENTIONS(model(R"({"model": "poisson", "settings": {"intensity": 1e-9}})"),
                        "fewer than two events");
        VERIFY_MENTIONS(model(R"({"model": "poisson", "settings": {"intensity": 1e5}})"),
                        "against 150 observed");
        VERIFY_MENTIONS(model(R"({"model": "poisson", "settings": {"intensity": -1}})"),
                        "its setting \"intensity\"");
    }
};

STIPPLE_TEST(EnvelopeTest)

} // namespace stipple::test::envelope_test

#include "envelope_test.moc"
