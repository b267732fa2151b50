// Section 4.4 of the thesis, which tests one pattern of each scenario. Here many are tested.

#include "core/analysis/monte_carlo.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/run.h"
#include "core/teaching/reproductions/reproduction.h"

#include <array>

namespace stipple {
namespace {

struct Ranges {
    const char* r;
    const char* t;
};

constexpr std::array<Ranges, 4> tested{
    {{"0,0.2", "0,0.1"}, {"0,0.2", "0,0.3"}, {"0,0.2", "0.1,0.4"}, {"0.2,0.4", "0,0.1"}}};

struct DirectionScenario {
    const char* name;
    const char* figure;
    const char* distances;
    const char* acceptance;
    double events;
    /// For each of the tested ranges, whether the thesis finds the direction.
    std::array<double, tested.size()> found;
};

constexpr std::array<DirectionScenario, 3> directionScenarios{
    {{"short range, a = 0", "4.2", "0,0.2", "0", 253, {1, 1, 1, undefined}},
     {"short range, a = 0.5", "4.4", "0,0.2", "0.5", 264, {1, 0, 0, 0}},
     {"middle range, a = 0.5", "4.6", "0.2,0.4", "0.5", 267, {0, 0, 0, 1}}}};

/// The sectors' shares alone, in their envelope.
Tabulation sharesOf(const Tabulation& result) {
    Tabulation shares = result;
    shares.layers = {*result.find("share")};
    for (const char* column : {"share_lower", "share_upper"}) {
        shares.layers.push_back(*result.find(column));
    }
    return shares;
}

void addDirectionScenario(const DirectionScenario& scenario, const Recipe& recipe, std::size_t count,
                          const Task& task, StudyReport& report) {
    const std::string source = std::string("Thesis, Figure ") + scenario.figure;
    std::vector<double> events;
    std::array<std::vector<double>, tested.size()> found;
    std::vector<Tabulation> first;
    forEachReplicate(recipe, count, task, [&](const PatternCache& cache) {
        const std::span<const Event> own = cache.pattern().events();
        const auto shared =
            std::make_shared<const PatternCache>(cache, std::vector<Event>(own.begin(), own.end()));
        // Each pattern has simulations of its own.
        const Comparison comparison{
            {{"envelope", "pointwise"}, {"seed", std::to_string(std::uint64_t(1e9 * own.front().place.x))}}};
        std::vector<Tabulation> results;
        results.reserve(tested.size());
        for (const Ranges& ranges : tested) {
            results.push_back(sharesOf(run({shared,
                                            &methodNamed("orientation"),
                                            {{"r-range", ranges.r}, {"t-range", ranges.t}},
                                            {},
                                            comparison},
                                           {task.quiet()})
                                           .outcome->values()));
        }
        return [&, results, size = double(own.size())] {
            events.push_back(size);
            first = first.empty() ? results : first;
            for (std::size_t k = 0; k < tested.size(); ++k) {
                const Grid& departure = results[k].layers.front().envelope->departure;
                found[k].push_back(
                    departure(8, 0) > 1 || departure(9, 0) > 1 ? 1 : 0); // the sectors that meet at 90°
            }
        };
    });
    report.figures.push_back(
        {"Thesis, section 4.4.3", scenario.name, "events", scenario.events, meanOf(events)});
    for (std::size_t k = 0; k < tested.size(); ++k) {
        const std::string ranges = std::string("r in ") + tested[k].r + "; t in " + tested[k].t;
        const std::string panel = scenario.figure + std::string(1, char('a' + k));
        report.figures.push_back({source, scenario.name + ("; " + ranges),
                                  "share of the patterns above the envelope at 90°", scenario.found[k],
                                  meanOf(found[k])});
        report.exhibits.push_back({"figure-" + panel, "Figure " + panel + ": " + scenario.name,
                                   "The first pattern, with " + ranges + ". The model's direction is 90°.",
                                   first[k]});
    }
}

} // namespace

Reproduction orientationScenarios() {
    return {"orientation",
            "The orientation of pairs",
            "The three scenarios of section 4.4 of the thesis.",
            {replicatesParameter(50), seedParameter()},
            [](const Settings& settings, const Task& task) {
                StudyReport report;
                for (std::size_t k = 0; k < directionScenarios.size(); ++k) {
                    const Settings parameters{
                        {"intensity", "250"}, {"angle", "90"},
                        {"tolerance", "20"},  {"r-range", directionScenarios[k].distances},
                        {"t-range", "0,0.1"}, {"acceptance", directionScenarios[k].acceptance}};
                    addDirectionScenario(
                        directionScenarios[k], recipeInCube("oriented", parameters, 1, settings, k),
                        replicatesIn(settings), stepOf(task, k, directionScenarios.size()), report);
                }
                return report;
            }};
}

} // namespace stipple
