#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/k_means.h"
#include "core/methods/local/findings.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/simulation/monte_carlo.h"

#include <numeric>

namespace stipple {
namespace {

/// The centres are found from a sample of surfaces with no more cells than this.
constexpr std::size_t sampleCells = 700'000;

/// Roots of the ratios to the Poisson value, which vary about as much where neighbours are few as where many.
void describeSurface(const Grid& surface, const Grid& poisson, std::span<double> features) {
    std::ranges::transform(surface.values(), poisson.values(), features.begin(),
                           [](double value, double level) {
                               return std::isfinite(value / level) ? std::sqrt(value / level) : 0;
                           });
}

} // namespace

const std::vector<Parameter>& groupParameters() {
    static const std::vector<Parameter> all{
        {.name = "groups",
         .label = "Groups",
         .kind = Parameter::Kind::Number,
         .help = "Into how many groups of similar surfaces the events are divided.",
         .fallback = "3",
         .range = {2, 7}},
        seedParameter()};
    return all;
}

EventFindings localGroups(const Method& statistic, const Request& request, const Settings& settings) {
    const std::size_t wanted = groupParameters().front().countIn(settings);
    const LocalPlan shown(statistic, request);
    const LocalPlan plan(statistic, request, neighbourhoodLags(request.cache.pattern()));
    EventFindings findings;
    findings.ranks = chosenIn(request);
    findings.summary = plan.resultWith(plan.factors());
    const Grid& poisson = findings.summary.layers.front().poisson;

    const Ranks sample =
        randomSample(std::span(findings.ranks), std::max<std::size_t>(sampleCells / plan.cells(), 100));
    Grid points(sample.size(), plan.cells());
    plan.forEachSurface(sample, [&](std::size_t k, const Grid& surface) {
        describeSurface(surface, poisson, {&points(k, 0), plan.cells()});
    });
    const Grid centres = kMeans(points, wanted, testStream(settings), request.task);
    std::vector<std::size_t> nearest(findings.ranks.size());
    plan.forEachSurface(findings.ranks, [&](std::size_t k, const Grid& surface) {
        std::vector<double> features(plan.cells());
        describeSurface(surface, poisson, features);
        nearest[k] = nearestCentre(centres, features);
    });

    std::vector<std::size_t> order(centres.rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t centre) {
        const std::span<const double> row = centres.values().subspan(centre * plan.cells(), plan.cells());
        return std::inner_product(row.begin(), row.end(), row.begin(), 0.0);
    });
    std::vector<double> groups(nearest.size());
    for (const std::size_t centre : order) {
        Ranks members;
        for (std::size_t k = 0; k < nearest.size(); ++k) {
            if (nearest[k] == centre) {
                members.push_back(findings.ranks[k]);
                groups[k] = double(findings.means.size() + 1);
            }
        }
        if (!members.empty()) {
            findings.means.push_back(shown.resultWith(shown.meanOf(members)));
            findings.means.back().figures = {{"events", double(members.size())}};
            findings.categories.emplace_back(findings.means.size(),
                                             "Group " + std::to_string(findings.means.size()));
        }
    }
    std::vector<Result*> means;
    std::ranges::transform(findings.means, std::back_inserter(means), [](Result& mean) { return &mean; });
    shareScales(means);
    findings.columns = {{"group", "Group", std::move(groups)}};
    findings.summary.settings.merge(
        withDefaults(groupParameters(), settingsFor(groupParameters(), settings)));
    findings.summary.reading =
        "The events fall into " + countText(findings.means.size(), "group") + " by their surfaces on " +
        lagsText(findings.summary) +
        ", from the most neighbours to the fewest. This is not a test: random events can be grouped too.";
    return findings;
}

} // namespace stipple
