// Table 2.1 of the thesis: which order of kernel suits a planar product density.

#include "core/analysis/monte_carlo.h"
#include "core/base/text.h"
#include "core/methods/catalogue.h"
#include "core/simulators/hard_core.h"
#include "core/simulators/theory.h"
#include "core/teaching/reproductions/reproduction.h"
#include "core/teaching/studies/smoothing_errors.h"

#include <array>

namespace stipple {
namespace {

constexpr std::array orders{0, 2, 4, 8, 10, 12};
constexpr std::size_t bandwidthCount = 5;

struct Scenario {
    std::string kind;
    int size;
    std::string model;
    Settings parameters;
    double intensity;
    Interval bandwidths;
    std::array<double, orders.size()> published;
};

using Published = decltype(Scenario::published);

// The thesis says only that its bandwidths span the plug-in one, and stay below a hard core.
Scenario poisson(int size, double plugIn, const Published& published) {
    return {"Poisson",    size,
            "poisson",    {{"intensity", exactText(size)}},
            double(size), {plugIn / 2, 1.5 * plugIn},
            published};
}

Scenario cluster(int size, double parents, double offspring, double sigma, double plugIn,
                 const Published& published) {
    return {"cluster",
            size,
            "thomas",
            {{"parent-intensity", exactText(parents)},
             {"offspring", exactText(offspring)},
             {"sigma", exactText(sigma)}},
            parents * offspring,
            {plugIn / 2, 1.5 * plugIn},
            published};
}

Scenario inhibition(int size, double core, const Published& published) {
    return {"inhibition",
            size,
            "matern-hard-core",
            {{"proposal-intensity", exactText(size)}, {"space-distance", exactText(core)}},
            MaternHardCore{double(size), core}.intensity(),
            {core / 4, 0.75 * core},
            published};
}

std::vector<Scenario> scenarios() {
    return {poisson(30, 0.0751912, {100, 85.38382, 74.06507, 60.65028, 56.18364, 52.53986}),
            poisson(50, 0.06053682, {100, 87.06276, 78.4698, 68.03188, 64.38115, 61.30776}),
            poisson(100, 0.04524329, {100, 85.98112, 74.6321, 60.07972, 55.05159, 50.92702}),
            cluster(30, 6, 5, 0.027, 0.04053382, {84.59333, 96.18569, 99.13752, 100, 99.01781, 99.01781}),
            cluster(50, 10, 5, 0.02, 0.03319133, {83.72175, 98.07847, 100, 97.94181, 96.25412, 94.50055}),
            cluster(100, 11, 9, 0.04, 0.02652378, {97.78441, 100, 99.79232, 98.35681, 97.54602, 96.73698}),
            inhibition(30, 0.02, {100, 68.25449, 47.84268, 29.13356, 24.18434, 20.59619}),
            inhibition(50, 0.014, {100, 69.6394, 48.63697, 29.61517, 24.66148, 21.09242}),
            inhibition(100, 0.009, {100, 70.08343, 49.36589, 30.36991, 25.36599, 21.74205})};
}

/// For each pattern, a row for each bandwidth and a column for each order.
std::vector<Grid> squaredErrors(const Scenario& scenario, const Recipe& recipe,
                                const std::vector<double>& bandwidths, std::size_t count, const Task& task) {
    const std::shared_ptr<const Theory> theory = simulate(recipe).theory;
    std::vector<Grid> all;
    forEachReplicate(recipe, count, task, [&](const PatternCache& cache) {
        Grid truth;
        return [&, errors = tabulated(bandwidths.size(), orders.size(), [&](std::size_t b, std::size_t k) {
                       const Tabulation result =
                           evaluate(methodNamed("planar-product-density"),
                                    {cache,
                                     {{"space-bandwidth", exactText(bandwidths[b])},
                                      {"space-kernel", "order:" + std::to_string(orders[k])},
                                      {"r", exactText(1.02 * bandwidths[b]) + ":0.25:64"}},
                                     Precision::Replicate,
                                     task.quiet()})
                               .values();
                       const std::vector<double>& r = result.axes[0].values;
                       truth = k > 0 ? truth : tabulated(r.size(), [&](std::size_t i) {
                           return std::pow(scenario.intensity, 2) *
                                  (theory ? theory->pairCorrelation(r[i], 1) : 1);
                       });
                       return integratedSquare(result, result.estimate(), truth);
                   })] { all.push_back(errors); };
    });
    return all;
}

void addScenario(const Scenario& scenario, const Recipe& recipe, std::size_t count, const Task& task,
                 StudyReport& report) {
    std::vector<double> bandwidths;
    for (std::size_t b = 0; b < bandwidthCount; ++b) {
        bandwidths.push_back(scenario.bandwidths.at(double(b) / (bandwidthCount - 1)));
    }
    const std::vector<Grid> all = squaredErrors(scenario, recipe, bandwidths, count, task);
    std::vector<NamedCurve> curves;
    std::vector<double> variances;
    std::vector<double> means;
    for (std::size_t k = 0; k < orders.size(); ++k) {
        std::vector<double> errors;
        Grid mise(bandwidthCount, 1);
        for (const Grid& pattern : all) {
            for (std::size_t b = 0; b < bandwidthCount; ++b) {
                errors.push_back(pattern(b, k));
                mise(b, 0) += pattern(b, k) / double(all.size());
            }
        }
        variances.push_back(std::pow(sdOf(errors), 2));
        means.push_back(meanOf(errors));
        curves.push_back({"order_" + std::to_string(orders[k]), "Order " + std::to_string(orders[k]), mise});
    }
    const std::string name = scenario.kind + ", n = " + std::to_string(scenario.size);
    for (std::size_t k = 0; k < orders.size(); ++k) {
        const std::string row = name + ", order " + std::to_string(orders[k]);
        report.figures.push_back({"Thesis, Table 2.1", row,
                                  "efficiency by the variance of the errors, as (2.16)",
                                  scenario.published[k], 100 * rangeOf(variances).low / variances[k]});
        report.figures.push_back({"Thesis, Table 2.1", row, "efficiency by the MISE", undefined,
                                  100 * rangeOf(means).low / means[k]});
    }
    report.exhibits.push_back(
        {"mise-" + lowerCase(scenario.kind) + "-" + std::to_string(scenario.size), "MISE: " + name,
         "Integrated from just above each bandwidth to 0.25.",
         curvesOver({"bandwidth", "Bandwidth ε", "", bandwidths, Axis::Kind::Plain}, "MISE", "", curves)});
}

} // namespace

Reproduction kernelEfficiency() {
    return {"kernel-efficiency",
            "The efficiency of kernels",
            "Table 2.1 of the thesis.",
            {replicatesParameter(1000), seedParameter()},
            [](const Settings& settings, const Task& task) {
                StudyReport report;
                const std::vector<Scenario> all = scenarios();
                for (std::size_t k = 0; k < all.size(); ++k) {
                    addScenario(all[k], recipeInCube(all[k].model, all[k].parameters, 1, settings, k),
                                replicatesIn(settings), stepOf(task, k, all.size()), report);
                }
                return report;
            }};
}

} // namespace stipple
