// Section 5.1 of the thesis, and the LISTA paper: the product densities of single events.

#include "core/analysis/monte_carlo.h"
#include "core/base/text.h"
#include "core/methods/catalogue.h"
#include "core/methods/run.h"
#include "core/teaching/reproductions/reproduction.h"

namespace stipple {
namespace {

struct ListaScenario {
    std::string name;
    std::string figure;
    Recipe recipe;
    double epsilon;
    double delta;

    Settings settings(const std::string& r, const std::string& t) const {
        return {{"space-bandwidth", exactText(epsilon)},
                {"time-bandwidth", exactText(delta)},
                {"r", r},
                {"t", t}};
    }
};

Outcome surfaceOf(const PatternCache& cache, const Settings& settings,
                  std::shared_ptr<const Ranks> chosen = {}) {
    return evaluate(methodNamed("local-product-density"),
                    {cache, settings, Precision::Exact, {}, std::move(chosen)});
}

/// The thesis's own patterns are not known, so this takes the events with the same numbers in similar
/// patterns.
void addSurfaces(const ListaScenario& scenario, const Task& task, StudyReport& report) {
    const Pattern& frame = scenario.recipe.frame->pattern();
    const PatternCache cache(
        {simulate(scenario.recipe, task.quiet()).realisation.events, frame.window(), frame.period()});
    const Settings settings = scenario.settings(exactText(1.05 * scenario.epsilon) + ":2.5:24",
                                                exactText(1.05 * scenario.delta) + ":2.5:24");
    double below = 0;
    for (const std::uint32_t event : {14, 22, 55, 63}) {
        const std::string number = std::to_string(event);
        const auto rank = std::uint32_t((event - 1) % cache.pattern().events().size());
        report.exhibits.push_back(
            {"figure-5-" + scenario.figure + "-" + number,
             "Figure 5." + scenario.figure + ": " + scenario.name + ", event " + number,
             "One event's product density, in the band for uniform neighbours.",
             surfaceOf(cache, settings, std::make_shared<const Ranks>(1, rank)).values()});
        below += rangeOf(report.exhibits.back().result.estimate().values()).high < 0.0099 ? 1 : 0;
    }
    if (scenario.recipe.model->independent) {
        report.figures.push_back({"Thesis, Figure 5." + scenario.figure, scenario.name,
                                  "most of the four surfaces stay below 0.0099 (1 = yes)", 1,
                                  double(below > 2)});
    }
    Settings isotropic = settings;
    isotropic["correction"] = "isotropic";
    const Grid global = evaluate(methodNamed("product-density"), {cache, isotropic}).values().estimate();
    const Grid mean = surfaceOf(cache, settings).values().estimate();
    const auto events = double(cache.pattern().events().size());
    report.figures.push_back({"Thesis, section 5.1.6", scenario.name,
                              "sum of the surfaces over n − 1, as a share of the global estimate", 1,
                              meanOf(mean.values()) * events / (events - 1) / meanOf(global.values())});
}

void addMoments(const ListaScenario& scenario, std::size_t count, const Task& task, StudyReport& report) {
    std::vector<double> epsilons;
    std::vector<double> deltas;
    // The surfaces of all patterns' events are pooled, so that the mean is that of a typical event.
    double sumOfLevels = 0;
    double events = 0;
    std::vector<double> scores;
    const Settings settings =
        scenario.settings(exactText(1.5 * scenario.epsilon), exactText(1.5 * scenario.delta));
    forEachReplicate(scenario.recipe, count, task, [&](const PatternCache& cache) {
        // The late digits of x pick an event independently of its place and time.
        const auto rank = std::uint32_t(
            std::ranges::min_element(cache.pattern().events(), {},
                                     [](const Event& event) { return std::fmod(1e6 * event.place.x, 1); }) -
            cache.pattern().events().begin());
        const Tabulation own = surfaceOf(cache, settings, std::make_shared<const Ranks>(1, rank)).values();
        return [&, own, size = double(cache.pattern().events().size()),
                level = surfaceOf(cache, settings).values().estimate()(0, 0),
                epsilon = cache.plugIn().spaceBandwidth(Kernel::ofOrder(2)),
                delta = cache.plugIn().timeBandwidth(Kernel::ofOrder(0))] {
            epsilons.push_back(epsilon.value_or(scenario.epsilon));
            deltas.push_back(delta.value_or(scenario.delta));
            sumOfLevels += size * level;
            events += size;
            scores.push_back(own.find("z_score")->values(0, 0));
        };
    });
    const std::string source = "Thesis, Figure 5." + scenario.figure;
    report.figures.insert(report.figures.end(),
                          {{source, scenario.name, "median plug-in ε (published: of one pattern)",
                            scenario.epsilon, quantileOf(epsilons, 0.5)},
                           {source, scenario.name, "median plug-in δ (published: of one pattern)",
                            scenario.delta, quantileOf(deltas, 0.5)}});
    if (scenario.recipe.model->independent) {
        report.figures.insert(
            report.figures.end(),
            {{"Thesis, section 5.1.7", scenario.name, "mean surface (published: ρ² + ρ/V)", 0.0101,
              sumOfLevels / events},
             {"Not in the thesis", scenario.name,
              "standard deviation of one event's z-score, which should be 1", undefined, sdOf(scores)}});
    } else {
        report.figures.push_back({source, scenario.name, "above 0.0099 at short lags (1 = yes)", 1,
                                  double(sumOfLevels / events > 0.0099)});
    }
}

StudyReport listaReport(const Settings& given, const Task& task) {
    // The thesis's σ = 2 is taken as stpp's dispersion, which is twice the standard deviation.
    const Settings clusters{{"parent-intensity", "0.01"},
                            {"offspring", "10"},
                            {"sigma", "1"},
                            {"time-offset", "uniform"},
                            {"time-spread", "2"}};
    StudyReport report;
    std::size_t step = 0;
    for (const ListaScenario& scenario :
         {ListaScenario{"Poisson", "3", recipeInCube("poisson", {{"intensity", "0.1"}}, 10, given, 0),
                        1.011389, 0.3925461},
          ListaScenario{"clusters", "4", recipeInCube("cluster", clusters, 10, given, 1), 0.6566714,
                        0.2312543}}) {
        addSurfaces(scenario, task, report);
        addMoments(scenario, replicatesIn(given), stepOf(task, step++, 2), report);
    }
    return report;
}

} // namespace

Reproduction listaStudy() {
    return {"lista",
            "Local product densities",
            "Figures 5.3 and 5.4 of the thesis, with the mean and variance of one event's surface.",
            {replicatesParameter(400), seedParameter()},
            listaReport};
}

} // namespace stipple
