#include "core/inference/minimum_contrast.h"
#include "core/methods/models/model.h"
#include "core/methods/models/saved_model.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/simulated.h"

#include <numbers>

namespace stipple::test::tests_and_fit_test {

namespace {

Estimate run(const std::string& name, const CachePtr& cache, const Settings& settings = {}) {
    return estimate(methodNamed(name), {*cache, settings});
}

/// R(t), as the 2012 paper has it.
double shareWithin(double t, double rate, double duration) {
    return t > duration ? 1
                        : (1 + std::exp(-2 * rate * duration) - std::exp(-rate * t) -
                           std::exp(rate * t - 2 * rate * duration)) /
                              std::pow(1 - std::exp(-rate * duration), 2);
}

} // namespace

class TestsAndFitTest : public QObject {
    Q_OBJECT

private slots:
    void knoxAndMantelMatchADoubleLoop() {
        const CachePtr cache = exampleCache("imd-rhineland");
        const std::span<const Event> events = cache->pattern().events();
        std::array<double, 9> sums{};
        for (std::size_t i = 0; i < events.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const double d =
                    std::hypot(events[i].place.x - events[j].place.x, events[i].place.y - events[j].place.y);
                const double t = std::abs(events[i].time - events[j].time);
                const std::array<double, 9> terms{1,
                                                  d,
                                                  t,
                                                  d * d,
                                                  t * t,
                                                  d * t,
                                                  double(d <= 10),
                                                  double(t <= 60),
                                                  double(d <= 10 && t <= 60)};
                std::ranges::transform(sums, terms, sums.begin(), std::plus{});
            }
        }
        const auto [n, d, t, dd, tt, dt, near, soon, both] = sums;
        const Estimate knox = run("knox", cache, {{"r", "10"}, {"t", "60"}, {"simulations", "4000"}});
        QCOMPARE(knox.figure("statistic"), both);
        VERIFY_CLOSE(knox.figure("expected"), near * soon / n, 1e-12);
        VERIFY_AT_MOST(std::abs(knox.figure("permutation_mean") - near * soon / n),
                       4 * knox.figure("permutation_sd") / std::sqrt(4000));
        const auto atLeast =
            std::ranges::count_if(knox.find<NullDistribution>()->simulated,
                                  [&](double count) { return count >= knox.figure("statistic"); });
        QCOMPARE(knox.figure("p_value"), double(atLeast + 1) / 4001);

        const Estimate mantel = run("mantel", cache);
        VERIFY_CLOSE(mantel.figure("statistic"),
                     (n * dt - d * t) / std::sqrt((n * dd - d * d) * (n * tt - t * t)), 1e-10);
        VERIFY_AT_MOST(std::abs(mantel.figure("permutation_mean")),
                       4 * mantel.figure("permutation_sd") / std::sqrt(999));
    }

    void mantelFindsEventsThatDrift() {
        const CachePtr cache =
            simulatedCache("poisson", {{"count", "100"}, {"intensity", "formula:exp(-20*(x - t)^2)"}}, 1);
        QCOMPARE(run("mantel", cache).figure("p_value"), 0.001);
    }

    // Without an edge correction, K at one pair of lags is Knox's count in other units.
    void diggleAtOneLagIsKnoxInStandardDeviations() {
        const CachePtr cache = exampleCache("imd-germany");
        const Estimate knox = run("knox", cache, {{"r", "20"}, {"t", "60"}});
        const Estimate diggle = run("interaction", cache, {{"r", "20"}, {"t", "60"}, {"correction", "none"}});
        const auto inSds = [](const Estimate& result, double centre) {
            return (result.figure("statistic") - centre) / result.figure("permutation_sd");
        };
        VERIFY_CLOSE(inSds(diggle, 0), inSds(knox, knox.figure("expected")), 1e-9);
        VERIFY_CLOSE(diggle.figure("permutation_sd"), 1, 0.2);
    }

    void exactCurvesGiveTheirParametersBack() {
        const std::vector<double> lags = cellCentres({0, 0.25}, 64);
        std::vector<double> k1;
        std::vector<double> excess;
        for (const double lag : lags) {
            k1.push_back(std::numbers::pi * lag * lag +
                         (1 - std::exp(-lag * lag / (4 * 0.025 * 0.025))) / 10);
            excess.push_back(0.3 * shareWithin(lag, 20, lags[25]));
        }
        VERIFY_CLOSE(fitThomas(lags, k1).sigma.value, 0.025, 1e-4);
        VERIFY_CLOSE(fitThomas(lags, k1).plateau.value, 0.1, 1e-4);
        VERIFY_CLOSE(fitDecayRate(lags, excess, lags[25]).value, 20, 1e-4);
        VERIFY_AT_MOST(std::abs(double(levellingLag(lags, excess)) - 25), 1);
        double integral = 0;
        for (const double s : cellCentres({0, 2}, 2000)) {
            integral += (shareWithin(s, 3, 0.8) + shareWithin(2 - s, 3, 0.8)) / 2 * 0.001;
        }
        VERIFY_CLOSE(parentIntensityFactor(3, 0.8, 2), integral / 4, 1e-5);
    }

    // About 100 events in 10 clusters, from section 5.3.1 of Møller and Ghorbani (2012).
    void thePapersDesignIsRecoveredInTheMedian() {
        const std::string intensity =
            "formula:200/((1 - exp(-1))*(exp(1) - 1)*(exp(2) - 1))*exp(-x + y + 2*t)";
        const Settings truth{{"intensity", intensity},
                             {"sigma", "0.025"},
                             {"rate", "20"},
                             {"duration", "0.1"},
                             {"parent-intensity", "10"}};
        for (const Settings& settings :
             {Settings{{"intensity", intensity}, {"duration", "0.1"}}, {{"intensity", intensity}}}) {
            std::map<std::string, std::vector<double>> found;
            for (std::uint64_t seed = 0; seed < 400; ++seed) {
                refusalOf([&] {
                    for (const auto& [name, value] :
                         run("shot-noise", simulatedCache("shot-noise", truth, seed), settings).figures()) {
                        found[name].push_back(value);
                    }
                });
            }
            QVERIFY(found["sigma"].size() >= 390);
            for (const auto& [name, value, tolerance] : {std::tuple{"sigma", 0.025, 0.1},
                                                         {"rate", 20.0, 0.15},
                                                         {"duration", 0.1, 0.15},
                                                         {"parent_intensity", 10.0, 0.25}}) {
                std::vector<double>& values = found[name];
                std::ranges::sort(values);
                const std::size_t count = values.size();
                qInfo("%s of %zu: quartiles %.3g, %.3g, %.3g", name, count, values[count / 4],
                      values[count / 2], values[3 * count / 4]);
                // α trades off against t*, so it is held to the truth only where that is given.
                if (settings.contains("duration") || name != std::string("rate")) {
                    VERIFY_CLOSE(values[count / 2], value, tolerance);
                }
            }
        }
    }

    void manyOutbreaksAreRecoveredFromEitherCurveAndFromWholeDays() {
        const Settings truth{{"intensity", "1"},
                             {"sigma", "0.02"},
                             {"rate", "0.25"},
                             {"duration", "10"},
                             {"parent-intensity", "0.05"}};
        const CachePtr cache = simulatedCache("shot-noise", truth, 1, 8000);
        std::vector<Event> events(cache->pattern().events().begin(), cache->pattern().events().end());
        std::ranges::for_each(events, [](Event& event) { event.time = std::round(event.time); });
        const auto rounded =
            std::make_shared<const PatternCache>(Pattern(events, cache->pattern().window(), {0, 8000}));
        for (const auto& [pattern, curve] : {std::pair{cache, "near"}, {cache, "k2"}, {rounded, "near"}}) {
            const Estimate fit = run("shot-noise", pattern,
                                     {{"duration", "10"},
                                      {"time-curve", curve},
                                      {"t", "1:30:30"},
                                      {"r", "0.002:0.08:20"},
                                      {"correction", "none"}});
            VERIFY_CLOSE(fit.figure("rate"), 0.25, curve == std::string("k2") ? 0.5 : 0.1);
            const SavedModel model = *fit.find<ModelFit>()->model;
            QVERIFY(readModel(InputFile::inMemory("fit.json", modelText(model))) == model);
        }
    }

    void refusalsNameTheCause() {
        const CachePtr apart =
            simulatedCache("inhibition", {{"count", "100"}, {"space-distance", "0.07"}}, 1);
        VERIFY_MENTIONS(refusalOf([&] { run("shot-noise", apart); }), "no clusters to fit");
        const CachePtr cache = simulatedCache("shot-noise", {}, 1);
        VERIFY_MENTIONS(refusalOf([&] {
                            run("shot-noise", cache, {{"duration", "2"}});
                        }),
                        "duration: Give a duration shorter");
        VERIFY_MENTIONS(refusalOf([&] {
                            run("shot-noise", cache, {{"r", "0.1"}});
                        }),
                        "r: That leaves fewer than two");
        VERIFY_MENTIONS(refusalOf([&] { run("knox", cache, {{"r", "1,2"}}); }), "r: ");
        VERIFY_MENTIONS(run("knox", cache, {{"simulations", "9"}}).reading, "at least 19");
        VERIFY_MENTIONS(run("knox", cache, {{"r", "5"}}).warnings.front(), "Every pair");
        VERIFY_MENTIONS(refusalOf([&] {
                            run("mantel", simulatedCache("poisson", {{"count", "2"}}, 1));
                        }),
                        "no correlation");
    }
};

STIPPLE_TEST(TestsAndFitTest)

} // namespace stipple::test::tests_and_fit_test

#include "tests_and_fit_test.moc"
