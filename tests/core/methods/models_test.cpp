// Each model against its known answer, and against that answer again with one parameter wrong by half.

#include "core/base/summaries.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/models/model.h"
#include "core/simulators/theory.h"
#include "tests/support/checks.h"
#include "tests/support/estimates.h"
#include "tests/support/oracle.h"
#include "tests/support/random_patterns.h"

#include <numbers>
#include <set>

namespace stipple::test::models_test {
using std::numbers::pi;

namespace {

/// What each replicate gives, less what it should give on average.
using Residuals = std::function<std::vector<double>(const Simulation&)>;

struct Known {
    const char* model;
    Settings settings;
    /// Those that the answer must be sensitive to.
    std::vector<const char*> parameters;
    Residuals residuals;
    int replicates = 150;
    /// A square of this side and as long a period, in place of the notched window with its hole.
    double side = 0;
};

std::shared_ptr<const PatternCache> frameOf(double side) {
    static const auto notched = std::make_shared<const PatternCache>(Pattern({}, notchedWindow(), {0, 10}));
    return side == 0 ? notched
                     : std::make_shared<const PatternCache>(Pattern({}, squareWindow(side), {0, side}));
}

/// The largest mean residual, in standard errors. One that never varies must be zero.
double worstScore(const Known& known, const Settings& settings) {
    std::vector<double> sums;
    std::vector<double> squares;
    Recipe recipe{&modelNamed(known.model), frameOf(known.side), settings};
    for (; std::cmp_less(recipe.replicate, known.replicates); ++recipe.replicate) {
        const std::vector<double> residuals = known.residuals(simulate(recipe));
        sums.resize(residuals.size());
        squares.resize(residuals.size());
        for (std::size_t k = 0; k < sums.size(); ++k) {
            sums[k] += residuals[k] / known.replicates;
            squares[k] += residuals[k] * residuals[k] / known.replicates;
        }
    }
    double worst = 0;
    for (std::size_t k = 0; k < sums.size(); ++k) {
        const double error =
            std::sqrt(std::max(squares[k] - sums[k] * sums[k], 0.0) / (known.replicates - 1));
        worst = std::max(worst, std::isfinite(sums[k]) ? std::abs(sums[k]) / (error + 1e-300) : HUGE_VAL);
    }
    return worst;
}

double countWhere(const Simulation& simulation, const std::function<bool(const Event&)>& wanted) {
    return double(std::ranges::count_if(simulation.realisation.events, wanted));
}

/// The counts in all, along the edges and the hole, and at the period's ends; and K at nine lags.
Residuals stationary(double intensity, const std::function<double(const Simulation&, double, double)>& k) {
    return [=](const Simulation& simulation) {
        const PatternCache& frame = *simulation.recipe.frame;
        const Window& window = frame.pattern().window();
        std::vector<double> residuals{
            countWhere(simulation, [](const Event&) { return true; }) - intensity * 840,
            countWhere(simulation,
                       [&](const Event& e) { return window.distanceToBoundary(e.place) <= 0.2; }) -
                intensity * 10 * (84 - frame.tables().erodedArea()(0.2)),
            countWhere(simulation, [](const Event& e) { return e.time < 0.2; }) - intensity * 84 * 0.2,
            countWhere(simulation, [](const Event& e) { return e.time > 9.8; }) - intensity * 84 * 0.2};
        const PatternCache cache({simulation.realisation.events, window, {0, 10}}, {}, frame.sharedTables());
        const Estimate result = estimate(methodNamed("k"), {cache,
                                                            {{"r", "0.2,0.5,1.2"},
                                                             {"t", "0.15,0.5,1.5"},
                                                             {"intensity", exactText(intensity)},
                                                             {"correction", "translate"}}});
        for (std::size_t cell = 0; cell < 9; ++cell) {
            residuals.push_back(result.estimate().values()[cell] - k(simulation,
                                                                     result.axes[0].values[cell / 3],
                                                                     result.axes[1].values[cell % 3]));
        }
        return residuals;
    };
}

Residuals withExcess(double intensity, const std::function<double(double, double)>& excess) {
    return stationary(
        intensity, [=](const Simulation&, double r, double t) { return 2 * pi * r * r * t + excess(r, t); });
}

Residuals asItsTheorySays(double intensity) {
    return stationary(intensity, [](const Simulation& simulation, double r, double t) {
        return simulation.theory->kOver({r}, {t})(0, 0);
    });
}

/// The field's mean products at offsets of cells of side 0.5.
Residuals fieldCovariance(const std::function<double(double, double, double)>& covariance) {
    return [=](const Simulation& simulation) {
        const Lattice& field = simulation.realisation.field;
        std::vector<double> residuals{double(simulation.realisation.events.size()) - 84};
        for (const auto& [a, b, c] : {std::array{0, 0, 0},
                                      {1, 0, 0},
                                      {0, 3, 0},
                                      {0, 0, 2},
                                      {2, 2, 0},
                                      {2, -2, 0},
                                      {2, 0, 2},
                                      {15, 0, 0}}) {
            double sum = 0;
            for (int cell = 0; cell < (20 - a) * 14 * 18; ++cell) {
                const int i = cell / (14 * 18);
                const int j = 3 + cell / 18 % 14;
                sum += field.at(i, j, cell % 18) * field.at(i + a, j + b, cell % 18 + c);
            }
            residuals.push_back(sum / ((20 - a) * 14 * 18) - covariance(a / 2.0, b / 2.0, c / 2.0));
        }
        return residuals;
    };
}

Known field(Settings settings, std::vector<const char*> parameters,
            const std::function<double(double, double)>& correlation) {
    settings.insert({{"intensity", "0.1"},
                     {"variance", "0.8"},
                     {"space-scale", "0.8"},
                     {"time-scale", "0.6"},
                     {"cells", "20"}});
    const double space = *parseNumber(settings["space-scale"]);
    const double time = *parseNumber(settings["time-scale"]);
    return {"log-gaussian", settings, std::move(parameters),
            fieldCovariance([=](double x, double y, double t) {
                return 0.8 * correlation(std::hypot(x, y) / space, t / time);
            }),
            60};
}

double distanceOf(const Event& a, const Event& b) {
    return std::hypot(a.place.x - b.place.x, a.place.y - b.place.y);
}

/// For a model of two events.
Residuals ofThePair(const std::function<std::vector<double>(const Event&, const Event&)>& residuals) {
    return [=](const Simulation& simulation) {
        return residuals(simulation.realisation.events.at(0), simulation.realisation.events.at(1));
    };
}

/// 1 unless the least distance and time lag are just above these.
std::vector<double> hardCore(const Simulation& simulation) {
    const std::vector<Event>& events = simulation.realisation.events;
    Interval distances;
    Interval lags;
    for (std::size_t a = 0; a < events.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            distances.include(distanceOf(events[a], events[b]));
            lags.include(events[a].time - events[b].time);
        }
    }
    return {double(events.size()) - 300, double(!Interval{0.25, 0.28}.contains(distances.low)),
            double(!Interval{0.01, 0.011}.contains(lags.low))};
}

/// Whether two times in [0, 10] are within 2 and within 3, if proposals within 2 of the first are accepted
/// with 0.4.
Residuals softCore() {
    std::array<double, 2> chances{};
    for (const double first : cellCentres({0, 10}, 1000)) {
        const auto near = [&](double lag) {
            return std::min(first + lag, 10.0) - std::max(first - lag, 0.0);
        };
        for (const int k : {0, 1}) {
            chances[k] += (near(2 + k) - 0.6 * near(2)) / (10 - 0.6 * near(2)) / 1000;
        }
    }
    return ofThePair([=](const Event& a, const Event& b) {
        return std::vector{double(b.time - a.time < 2) - chances[0],
                           double(b.time - a.time < 3) - chances[1]};
    });
}

std::map<std::string, Known> clusterCases() {
    const auto normal = [](double r) { return 1 - std::exp(-r * r / (4 * 0.2 * 0.2)); };
    const Settings families{{"parent-intensity", "0.1"}, {"offspring", "6"}, {"sigma", "0.2"}};
    const auto with = [&](Settings settings) {
        settings.insert(families.begin(), families.end());
        return settings;
    };
    const auto cut = [](double t) {
        return t > 0.6 ? 1
                       : (1 + std::exp(-1.2) - std::exp(-t) - std::exp(t - 1.2)) /
                             std::pow(1 - std::exp(-0.6), 2);
    };
    const Residuals inDiscs = withExcess(0.6, [](double r, double t) {
        double within = 0; // from the area that two discs share
        for (const double z : cellCentres({0, std::min(r / 0.8, 1.0)}, 500)) {
            within += 16 / pi * z * (std::acos(z) - z * std::sqrt(1 - z * z)) * std::min(r / 0.8, 1.0) / 500;
        }
        return 2 * t * within / 0.5;
    });
    const Residuals ellipsoids = [](const Simulation& simulation) {
        double squares = 0;
        double inTime = 0;
        for (const Event& event : simulation.realisation.events) {
            const Event& parent = simulation.realisation.parents[event.row];
            squares += std::pow(distanceOf(event, parent), 2) + std::pow(event.time - parent.time, 2);
            inTime += std::pow(event.time - parent.time, 2);
        }
        const auto count = double(simulation.realisation.events.size());
        return std::vector{count - 0.6 * 840, squares - count * (0.36 + 0.25 + 0.16) / 5,
                           inTime - squares / 3};
    };
    return {
        {"cluster",
         {"cluster",
          with({{"rate", "3"}}),
          {"parent-intensity", "offspring", "sigma", "rate"},
          withExcess(0.6, [=](double r, double t) { return (1 - std::exp(-3 * t)) * normal(r) / 0.1; })}},
        {"cluster, uniform",
         {"cluster",
          with({{"space-offset", "uniform"}, {"time-offset", "uniform"}, {"time-spread", "0.7"}}),
          {},
          asItsTheorySays(0.6)}},
        {"cluster, uniform both ways",
         {"cluster",
          with({{"time-offset", "uniform"}, {"time-spread", "0.7"}, {"direction", "both"}}),
          {},
          asItsTheorySays(0.6)}},
        {"cluster, half normal",
         {"cluster", with({{"time-offset", "normal"}, {"time-spread", "0.4"}}), {}, asItsTheorySays(0.6)}},
        {"cluster, normal",
         {"cluster",
          with({{"time-offset", "normal"}, {"time-spread", "0.4"}, {"direction", "both"}}),
          {"time-spread"},
          withExcess(0.6, [=](double r, double t) { return std::erf(t / 0.8) * normal(r) / 0.1; })}},
        {"cluster, exponential both ways",
         {"cluster", with({{"rate", "3"}, {"direction", "both"}}), {}, asItsTheorySays(0.6)}},
        {"cluster, elliptical",
         {"cluster",
          with({{"rate", "3"}, {"sigma", "0.4"}, {"ratio", "0.2"}, {"angle", "30"}}),
          {},
          asItsTheorySays(0.6)}},
        {"cluster, two independent types",
         {"cluster", with({{"rate", "3"}, {"type-count", "2"}}), {}, asItsTheorySays(1.2)}},
        {"matern-cluster",
         {"matern-cluster",
          {{"parent-intensity", "0.5"}, {"offspring", "12"}, {"radius", "0.4"}},
          {"parent-intensity", "offspring", "radius"},
          inDiscs}},
        // At ν = 1/2 an offset has the density exp(-r/ω), and the distance between siblings one of r³K₂(r/ω).
        {"whittle-matern",
         {"whittle-matern",
          {{"parent-intensity", "0.5"}, {"offspring", "12"}, {"space-scale", "0.1"}},
          {"parent-intensity", "space-scale", "smoothness"},
          withExcess(0.6,
                     [](double r, double t) {
                         return 2 * t * (1 - std::pow(r / 0.1, 3) * std::cyl_bessel_k(3, r / 0.1) / 8) / 0.5;
                     })}},
        {"whittle-matern, elliptical",
         {"whittle-matern",
          {{"parent-intensity", "0.5"},
           {"offspring", "12"},
           {"space-scale", "0.15"},
           {"smoothness", "1.3"},
           {"ratio", "0.3"}},
          {},
          asItsTheorySays(0.6)}},
        {"cluster, elliptical and exponential",
         {"cluster",
          with({{"space-offset", "exponential"}, {"ratio", "0.4"}, {"angle", "30"}}),
          {"sigma", "ratio", "angle"},
          [](const Simulation& simulation) {
              std::vector<double> sums(3);
              for (const Event& event : simulation.realisation.events) {
                  const Point offset = event.place - simulation.realisation.parents[event.row].place;
                  const Point axis{std::cos(pi / 6), std::sin(pi / 6)};
                  sums = {sums[0] + std::pow(dot(axis, offset), 2) - 0.04,
                          sums[1] + std::pow(cross(axis, offset), 2) - 0.04 * 0.16,
                          sums[2] + dot(axis, offset) * cross(axis, offset)};
              }
              return sums;
          }}},
        {"shot-noise",
         {"shot-noise",
          {{"intensity", "0.6"},
           {"parent-intensity", "0.1"},
           {"sigma", "0.2"},
           {"rate", "1"},
           {"duration", "0.6"}},
          {"intensity", "parent-intensity", "sigma", "duration"},
          withExcess(0.6, [=](double r, double t) { return cut(t) * normal(r) / 0.1; })}},
        {"shot-noise, thinned",
         {"shot-noise",
          {{"intensity", "formula:0.1*t"}, {"parent-intensity", "0.1"}, {"rate", "1"}, {"duration", "2"}},
          {"rate"},
          [](const Simulation& simulation) {
              double delays = 0;
              for (const Event& event : simulation.realisation.events) {
                  delays += event.time - simulation.realisation.parents[event.row].time -
                            (1 - 2 / (std::exp(2) - 1));
              }
              return std::vector{countWhere(simulation, [](const Event& e) { return e.time < 5; }) -
                                     84 * 1.25,
                                 double(simulation.realisation.events.size()) - 84 * 5, delays};
          }}},
        {"ellipsoid-cluster",
         {"ellipsoid-cluster",
          {{"parent-intensity", "0.1"},
           {"offspring", "6"},
           {"axis-a", "0.6"},
           {"axis-b", "0.5"},
           {"axis-c", "0.4"}},
          {"parent-intensity", "offspring", "axis-a", "axis-b", "axis-c"},
          ellipsoids}},
        {"hot-spot",
         {"hot-spot",
          {{"parent-intensity", "0.5"}, {"offspring", "12"}, {"radius", "0.4"}},
          {"parent-intensity", "offspring", "radius"},
          inDiscs}}};
}

std::map<std::string, Known> fieldCases() {
    const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(x) / x; };
    Known stretched =
        field({{"ratio", "0.4"}, {"angle", "45"}, {"space-scale", "1.5"}}, {"ratio", "angle"}, {});
    stretched.residuals = fieldCovariance([](double x, double y, double t) {
        return 0.8 * std::exp(-std::hypot(x + y, (x - y) / 0.4) / std::numbers::sqrt2 / 1.5 - t / 0.6);
    });
    return {
        {"field, exponential", field({}, {"intensity", "variance", "space-scale", "time-scale"},
                                     [](double h, double u) { return std::exp(-h - u); })},
        {"field, anisotropic", stretched},
        {"field, stable",
         field({{"covariance", "stable"}, {"space-shape", "1.2"}, {"time-shape", "0.6"}}, {"space-shape"},
               [](double h, double u) { return std::exp(-std::pow(h, 1.2) - std::pow(u, 0.6)); })},
        {"field, Cauchy by exponential",
         field({{"covariance", "cauchy"}, {"space-shape", "1.5"}, {"time-covariance", "exponential"}},
               {"space-shape"}, [](double h, double u) { return std::pow(1 + h * h, -1.5) * std::exp(-u); })},
        {"field, wave", field({{"covariance", "wave"}, {"space-scale", "0.3"}, {"time-scale", "0.4"}},
                              {"space-scale"}, [=](double h, double u) { return sinc(h) * sinc(u); })},
        {"field, Matern",
         field({{"covariance", "matern"},
                {"space-shape", "1.5"},
                {"time-shape", "0.5"},
                {"space-scale", "0.4"}},
               {"space-shape", "time-shape"}, [](double h, double u) { return (1 + h) * std::exp(-h - u); })},
        {"field, Gneiting",
         field({{"covariance", "gneiting"}}, {"interaction", "decay"},
               [](double h, double u) { return std::exp(-h / std::pow(1 + u * u, 0.25)) / (1 + u * u); })},
        {"field, Gneiting's ratio", field({{"covariance", "gneiting"},
                                           {"gneiting-time", "ratio"},
                                           {"gneiting-space", "cauchy"},
                                           {"space-shape", "2"}},
                                          {},
                                          [](double h, double u) {
                                              const double psi = (2 * u * u + 1) / (u * u + 1);
                                              return std::pow(psi * (1 + h * h / psi), -2);
                                          })},
        {"field, Gneiting's logarithm",
         field({{"covariance", "gneiting"}, {"gneiting-time", "logarithm"}}, {},
               [](double h, double u) {
                   const double psi = std::log2(u * u + 2);
                   return std::exp(-h / std::sqrt(psi)) / (psi * psi);
               })},
        {"field, additive",
         field({{"covariance-form", "sum"}, {"space-share", "0.6"}}, {"space-share"},
               [](double h, double u) { return 0.6 * std::exp(-h) + 0.4 * std::exp(-u); })},
        {"planar-log-gaussian",
         {"planar-log-gaussian",
          {{"intensity", "6"},
           {"variance", "1"},
           {"covariance", "stable"},
           {"space-shape", "2"},
           {"space-scale", "0.6"}},
          {"intensity", "variance", "space-scale"},
          withExcess(0.6,
                     [](double r, double t) {
                         double excess = 0;
                         for (const double u : cellCentres({0, r}, 200)) {
                             excess += 2 * pi * u * std::expm1(std::exp(-u * u / 0.36)) * r / 200;
                         }
                         return 2 * t * excess;
                     }),
          400}},
        {"field, De Cesare",
         field({{"covariance", "cesare"}, {"space-shape", "1.3"}, {"time-shape", "2"}}, {"decay"},
               [](double h, double u) { return std::pow(1 + std::pow(h, 1.3) + u * u, -2); })},
        {"log-gaussian",
         {"log-gaussian",
          {{"intensity", "0.6"},
           {"variance", "1"},
           {"covariance", "stable"},
           {"space-shape", "2"},
           {"time-shape", "2"},
           {"space-scale", "1.5"},
           {"time-scale", "1.5"},
           {"cells", "32"}},
          {},
          asItsTheorySays(0.6),
          100}}};
}

std::map<std::string, Known> sequentialCases() {
    const Settings chain{{"count", "2"}, {"space-offset", "uniform"}, {"sigma", "1"}, {"wait", "1"}};
    const auto with = [&](Settings settings) {
        settings.insert(chain.begin(), chain.end());
        return settings;
    };
    const double across = pi * (16 - 1) / 100 * (1 - 60.0 / 180);
    const Residuals slanted = ofThePair([=](const Event& a, const Event& b) {
        const Point offset{std::remainder(b.place.x - a.place.x, 10),
                           std::remainder(b.place.y - a.place.y, 10)};
        const bool bad = Interval{1, 4}.contains(std::hypot(offset.x, offset.y)) &&
                         std::abs(std::remainder(std::atan2(offset.y, offset.x) - pi / 3, pi)) > pi / 6;
        return std::vector{double(bad) - 0.3 * across / (0.3 * across + 1 - across)};
    });
    return {{"inhibition",
             {"inhibition",
              {{"count", "300"}, {"space-distance", "0.25"}, {"time-distance", "0.01"}},
              {"count", "space-distance", "time-distance"},
              hardCore,
              10}},
            // Two points are nearly a uniform pair that is far enough apart. In the unit square such a pair
            // lies within r with the chance πr² - 8r³/3 + r⁴/2.
            {"planar-inhibition",
             {"planar-inhibition",
              {{"count", "2"}, {"space-distance", "1.5"}},
              {"space-distance"},
              ofThePair([](const Event& a, const Event& b) {
                  const auto within = [](double r) {
                      return pi * r * r - 8 * r * r * r / 3 + r * r * r * r / 2;
                  };
                  return std::vector{double(distanceOf(a, b) < 1.5),
                                     double(distanceOf(a, b) < 2.5) -
                                         (within(0.25) - within(0.15)) / (1 - within(0.15))};
              }),
              2000,
              10}},
            {"inhibition, soft",
             {"inhibition",
              {{"count", "2"}, {"time-distance", "2"}, {"time-theta", "0.4"}},
              {"time-distance", "time-theta"},
              softCore(),
              3000}},
            {"inhibition, by formula",
             {"inhibition",
              {{"count", "2"},
               {"time-distance", "2"},
               {"time-theta", "0.4"},
               {"time-interaction", "formula"},
               {"time-formula", "d < delta ? theta : 1"}},
              {"time-theta"},
              softCore(),
              2000}},
            {"contagion",
             {"contagion",
              {{"count", "2"}, {"space-distance", "2"}, {"time-distance", "1"}},
              {"space-distance", "time-distance"},
              ofThePair([](const Event& a, const Event& b) {
                  return std::vector{distanceOf(a, b) - 4.0 / 3, b.time - a.time - 0.5,
                                     double(distanceOf(a, b) > 2)};
              }),
              300,
              100}},
            // Over the first δ the chance is 1; the half bell adds (θ/8)·√(π/2) of mass, and (θ/8)² of first
            // moment about δ.
            {"contagion, Gaussian-shaped",
             {"contagion",
              {{"count", "2"},
               {"space-theta", "1"},
               {"time-interaction", "gaussian"},
               {"time-distance", "1"},
               {"time-width", "8"}},
              {"time-distance", "time-width"},
              ofThePair([](const Event& a, const Event& b) {
                  return std::vector{b.time - a.time - (1.5 + std::sqrt(pi / 2)) / (1 + std::sqrt(pi / 2))};
              }),
              1000,
              200}},
            {"infection, limited by the rate",
             {"infection",
              with({{"latency", "0.3"}, {"duration", "0.4"}, {"space-distance", "0.6"}}),
              {"latency", "duration", "space-distance"},
              ofThePair([](const Event& a, const Event& b) {
                  return std::vector{a.time, distanceOf(a, b) - 0.4, b.time - 0.5};
              }),
              500,
              1000}},
            {"infection, limited by the offsets",
             {"infection",
              with({{"latency", "0"},
                    {"duration", "50"},
                    {"space-distance", "50"},
                    {"space-offset", "normal"},
                    {"time-offset", "exponential"}}),
              {"sigma", "wait"},
              ofThePair([](const Event& a, const Event& b) {
                  return std::vector{distanceOf(a, b) - std::sqrt(pi / 2), b.time - 1};
              }),
              500,
              1000}},
            {"infection, bell",
             {"infection",
              with({{"rate-shape", "gaussian"}, {"latency", "0.1"}, {"duration", "0.4"}}),
              {"latency", "duration"},
              ofThePair([](const Event&, const Event& b) {
                  return std::vector{b.time - 0.3, std::pow(b.time - 0.3, 2) - 0.0025};
              }),
              500,
              1000}},
            {"infection, inhibitory",
             {"infection",
              with({{"effect", "inhibitory"},
                    {"peak", "0.6"},
                    {"latency", "0"},
                    {"duration", "9"},
                    {"space-distance", "0.7"}}),
              {"peak"},
              ofThePair([](const Event& a, const Event& b) {
                  return std::vector{double(distanceOf(a, b) < 0.7) - 0.4 * 0.49 / (0.4 * 0.49 + 0.51)};
              }),
              500,
              1000}},
            {"oriented",
             {"oriented",
              {{"count", "2"},
               {"r-range", "1,4"},
               {"t-range", "0,10"},
               {"angle", "60"},
               {"tolerance", "30"},
               {"acceptance", "0.3"}},
              {"angle", "tolerance", "acceptance"},
              slanted,
              8000,
              10}},
            {"oriented, count",
             {"oriented",
              {{"intensity", "0.3"}},
              {"intensity"},
              [](const Simulation& simulation) {
                  return std::vector{double(simulation.realisation.events.size()) - 252};
              },
              30}}};
}

const std::map<std::string, Known>& cases() {
    static const std::map<std::string, Known> all = [] {
        std::map<std::string, Known> list{
            {"poisson",
             {"poisson",
              {{"intensity", "0.6"}},
              {"intensity"},
              withExcess(0.6, [](double, double) { return 0; })}},
            {"poisson, formula",
             {"poisson",
              {{"intensity", "formula:x*t/20"}},
              {},
              [](const Simulation& simulation) {
                  return std::vector{double(simulation.realisation.events.size()) - 1250,
                                     countWhere(simulation, [](const Event& e) {
                                         return e.place.x < 5 && e.time > 5;
                                     }) - 1250 * 0.25 * 0.75};
              },
              150,
              10}},
            {"poisson, fixed count",
             {"poisson",
              {{"intensity", "formula:x"}, {"count", "100"}},
              {"count"},
              [](const Simulation& simulation) {
                  return std::vector{double(simulation.realisation.events.size()) - 100,
                                     countWhere(simulation, [](const Event& e) { return e.place.x < 5; }) -
                                         25};
              },
              150,
              10}}};
        list.merge(clusterCases());
        list.merge(fieldCases());
        list.merge(sequentialCases());
        return list;
    }();
    return all;
}

} // namespace

class ModelsTest : public QObject {
    Q_OBJECT

private slots:
    void giveTheirKnownAnswers_data() {
        QTest::addColumn<QString>("name");
        for (const auto& [name, known] : cases()) {
            QTest::newRow(name.c_str()) << name.c_str();
        }
    }

    // Over the 250 or so residuals, four standard errors are passed by chance in one run of fifty.
    void giveTheirKnownAnswers() {
        QFETCH(QString, name);
        const Known& known = cases().at(name.toStdString());
        VERIFY_AT_MOST(worstScore(known, known.settings), 4);
        const Settings complete =
            completeSettings({&modelNamed(known.model), frameOf(known.side), known.settings});
        for (const char* parameter : known.parameters) {
            Settings wrong = known.settings;
            wrong[parameter] = exactText(1.5 * *parseNumber(complete.at(parameter)));
            QVERIFY2(worstScore(known, wrong) > 4, parameter);
        }
    }

    void thePairCorrelationIntegratesToK() {
        for (const auto& [name, known] : clusterCases()) {
            if (const auto theory = simulate({&modelNamed(known.model), frameOf(0), known.settings}).theory) {
                const std::vector<double> lags{0.1, 0.4, 0.5};
                VERIFY_AT_MOST(relativeError(Theory{theory->pairCorrelation}.kOver(lags, lags),
                                             theory->kOver(lags, lags)),
                               1e-4);
            }
        }
    }

    void jOfClustersIsThatOfTheirTheory() {
        for (const bool timed : {true, false}) {
            const auto frame = std::make_shared<const PatternCache>(
                timed ? Pattern({}, squareWindow(10), {0, 10}) : Pattern::planar({}, squareWindow(10), {}));
            Recipe recipe{&modelNamed(timed ? "cluster" : "matern-cluster"), frame,
                          timed ? Settings{{"parent-intensity", "0.2"},
                                           {"offspring", "5"},
                                           {"sigma", "0.3"},
                                           {"ratio", "0.5"},
                                           {"rate", "2"}}
                                : Settings{{"parent-intensity", "1"}, {"offspring", "4"}, {"radius", "0.4"}}};
            const Method& statistic = methodNamed(timed ? "j" : "planar-j");
            const Settings lags = settingsFor(statistic.parameters, {{"r", "0.15,0.3"}, {"t", "0.4"}});
            std::array<std::vector<double>, 2> ratios;
            Grid theory;
            for (; recipe.replicate < 60; ++recipe.replicate) {
                const Simulation simulation = simulate(recipe);
                const PatternCache cache(
                    frame->pattern().withEvents(simulation.realisation.events),
                    Provenance{{}, {}, nullptr, recipe.replicate == 0 ? simulation.theory : nullptr});
                const Estimate result = estimate(statistic, {cache, lags});

                theory = recipe.replicate == 0 ? result.find("theory")->values : theory;
                for (const std::size_t k : {0, 1}) {
                    ratios[k].push_back(result.estimate()(k, 0) / theory(k, 0));
                }
            }
            for (const std::vector<double>& each : ratios) {
                VERIFY_AT_MOST(std::abs(meanOf(each) - 1), 4 * sdOf(each) / std::sqrt(60.0));
                VERIFY_AT_MOST(sdOf(each), 0.2);
            }
        }
    }

    void typesAreIndependentOrShareTheirClusters() {
        const auto shareOfMixedFamilies = [](const Settings& settings) {
            const Realisation made = simulate({&modelNamed("cluster"), frameOf(0), settings}).realisation;
            std::map<std::uint32_t, std::set<int>> typesOfFamily;
            for (std::size_t k = 0; k < made.events.size(); ++k) {
                typesOfFamily[made.events[k].row].insert(made.types.at(k));
            }
            const auto mixed = std::ranges::count_if(
                typesOfFamily, [](const auto& family) { return family.second.size() > 1; });
            return std::tuple(double(mixed) / double(typesOfFamily.size()),
                              double(std::ranges::count(made.types, 0)) / double(made.types.size()),
                              std::ranges::is_sorted(made.events, {}, &Event::time));
        };
        const auto [apart, third, ordered] = shareOfMixedFamilies({{"type-count", "3"}});
        QVERIFY(apart == 0 && ordered && std::abs(third - 1.0 / 3) < 0.15);
        const auto [shared, first, alsoOrdered] =
            shareOfMixedFamilies({{"type-count", "2"}, {"typing", "random-labels"}, {"type-shares", "3,1"}});
        QVERIFY(shared > 0.5 && alsoOrdered && std::abs(first - 0.75) < 0.07);
    }

    void distinctTimesStayDistinctAmongTypes() {
        const auto frame =
            std::make_shared<const PatternCache>(Pattern({}, Window(Box{{0, 1}, {0, 1}}), {0, 500}));
        const std::vector<Event> events =
            simulate({&modelNamed("poisson"),
                      frame,
                      {{"count", "150"}, {"type-count", "2"}, {"time-values", "distinct"}}})
                .realisation.events;
        QCOMPARE(events.size(), 300U);
        QVERIFY(std::ranges::adjacent_find(events, std::greater_equal{}, &Event::time) == events.end());
    }

    void orientationPeaksAtTheFavouredAngle() {
        const Simulation simulation =
            simulate({&modelNamed("oriented"), frameOf(1), {{"angle", "125"}, {"tolerance", "5"}}});
        const PatternCache cache({simulation.realisation.events, squareWindow(1), {0, 1}});
        const Estimate result =
            estimate(methodNamed("orientation"), {cache, {{"r-range", "0,0.199"}, {"t-range", "0,0.099"}}});
        QCOMPARE(result.find("share")->values(12, 0), 1.0);
    }
};

STIPPLE_TEST(ModelsTest)

} // namespace stipple::test::models_test

#include "models_test.moc"
