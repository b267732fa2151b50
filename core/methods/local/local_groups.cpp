#include "core/analysis/monte_carlo.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/k_means.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/local/local_statistics.h"

#include <numeric>

namespace stipple {
namespace {

/// The centres are found from a sample of surfaces with no more cells than this.
constexpr std::size_t sampleCells = 700'000;

/// The square roots of the ratios to the Poisson value. They vary about as much where neighbours are few as
/// where they are many.
void describeSurface(const Grid& surface, const Grid& poisson, std::span<double> features) {
    std::ranges::transform(surface.values(), poisson.values(), features.begin(),
                           [](double value, double level) {
                               return std::isfinite(value / level) ? std::sqrt(value / level) : 0;
                           });
}

const Parameter& groupsParameter() {
    static const Parameter declared{.name = "groups",
                                    .label = "Groups",
                                    .kind = Parameter::Kind::Number,
                                    .help =
                                        "Into how many groups of similar surfaces the events are divided.",
                                    .fallback = "3",
                                    .range = {2, 7}};
    return declared;
}

/// For each of the events its group, from 0 for the one with the most neighbours. A group may be empty.
std::vector<std::size_t> groupsBySurface(const LocalPlan& plan, const Ranks& ranks, const Grid& poisson) {
    const Request& request = plan.request();
    const Ranks sample =
        randomSample(std::span(ranks), std::max<std::size_t>(sampleCells / plan.cells(), 100));
    Grid points(sample.size(), plan.cells());
    plan.forEachSurface(sample, [&](std::size_t k, const Grid& surface) {
        describeSurface(surface, poisson, {&points(k, 0), plan.cells()});
    });
    const Grid centres = kMeans(points, groupsParameter().countIn(request.settings),
                                testStream(request.settings), request.task);

    std::vector<std::size_t> order(centres.rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t centre) {
        const std::span<const double> row = centres.values().subspan(centre * plan.cells(), plan.cells());
        return std::inner_product(row.begin(), row.end(), row.begin(), 0.0);
    });
    std::vector<std::size_t> groups(ranks.size());
    plan.forEachSurface(ranks, [&](std::size_t k, const Grid& surface) {
        std::vector<double> features(plan.cells());
        describeSurface(surface, poisson, features);
        groups[k] = std::ranges::find(order, nearestCentre(centres, features)) - order.begin();
    });
    return groups;
}

/// The groups are found on short lags, and their means are given at the request's own.
Outcome groupEvents(const Request& request) {
    const Method& statistic = chosenStatistic(request.settings);
    const std::size_t wanted = groupsParameter().countIn(request.settings);
    const LocalPlan shown(statistic, request);
    const LocalPlan plan(statistic, request, neighbourhoodLags(request));
    Outcome outcome = plan.outcomeWith(plan.factors());
    const Ranks ranks = request.events();
    const std::vector<std::size_t> found =
        groupsBySurface(plan, ranks, outcome.values().layers.front().poisson);

    EventColumns numbers{ranks, {{"group", "Group", std::vector<double>(ranks.size())}}};
    EventGroups part;
    for (std::size_t group = 0; group < wanted; ++group) {
        const std::size_t number = part.groups.size() + 1;
        Ranks members;
        for (std::size_t k = 0; k < ranks.size(); ++k) {
            if (found[k] == group) {
                members.push_back(ranks[k]);
                numbers.columns[0].values[k] = double(number);
            }
        }
        if (!members.empty()) {
            part.groups.push_back({members, {shown.outcomeWith(shown.meanOf(members)).values()}});
            numbers.categories.push_back({double(number), "Group " + std::to_string(number)});
        }
    }
    std::vector<Tabulation*> means;
    std::ranges::transform(part.groups, std::back_inserter(means),
                           [](EventGroups::Group& group) { return &group.mean; });
    shareScales(means);

    outcome.question = "Which events have similar surroundings?";
    outcome.reading =
        "The events fall into " + countText(means.size(), "group") + " by their surfaces on " +
        lagsText(outcome.values()) +
        ", from the most neighbours to the fewest. This is not a test: random events can be grouped too.";
    outcome.gist.effect = countText(means.size(), "group");
    outcome.parts = {std::move(numbers), std::move(part)};
    return outcome;
}

} // namespace

const std::vector<Method>& localGroups() {
    static const std::vector<Method> declared{
        eventMethod({.name = "local-groups",
                     .label = "Groups of surfaces",
                     .heading = headings::local,
                     .help = "Divides the events into groups whose local surfaces are alike.",
                     .parameters = {groupsParameter(), seedParameter()},
                     .compute = groupEvents,
                     .gives = PartKind::EventColumns,
                     .verb = Verb::Group,
                     .manual = "docs/local.md#groups",
                     .colouring = "groups"})};
    return declared;
}

} // namespace stipple
