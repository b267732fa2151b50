// Each event's value in one cell of its surface.

#include "core/base/text.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/local/local_statistics.h"

namespace stipple {
namespace {

Outcome valuesAtOneCell(const Request& request) {
    const Method& statistic = chosenStatistic(request.settings);
    const LocalPlan whole(statistic, request);
    const auto nearest = [&](const Smoothing& axis, Dimension dimension) {
        const Parameter& wanted = cellLagParameter(dimension);
        return exactText(axis.lags[wanted.valueIn(request.settings).empty()
                                       ? axis.lags.size() / 4
                                       : nearestIndex(axis.lags, wanted.numberIn(request.settings))]);
    };
    Request single = request;
    single.settings = whole.outcomeWith(whole.factors()).settings;
    single.settings.insert(request.settings.begin(), request.settings.end());
    single.settings["r"] = nearest(whole.pairs().space(), Dimension::Length);
    single.settings["t"] = nearest(whole.pairs().time(), Dimension::Time);
    const LocalPlan plan(statistic, single);

    const Ranks ranks = request.events();
    std::vector<double> values(ranks.size());
    plan.forEachSurface(ranks, [&](std::size_t k, const Grid& surface) { values[k] = surface(0, 0); });
    Outcome outcome = plan.outcomeWith(Grid(1, 1));
    outcome.reading = statistic.label + " at " + lastLagsText(outcome.values()) + ".";
    outcome.parts = {EventColumns{ranks, {{"estimate", statistic.label, std::move(values)}}}};
    return outcome;
}

} // namespace

// On the command line, `estimate` gives the same values for a single r and t.
const std::vector<Method>& localValues() {
    static const std::vector<Method> declared{
        eventMethod({.name = "local-values",
                     .label = "Local value",
                     .heading = headings::local,
                     .help = "Each event's local statistic at one distance and time lag.",
                     .parameters = {cellLagParameter(Dimension::Length), cellLagParameter(Dimension::Time)},
                     .compute = valuesAtOneCell,
                     .gives = PartKind::EventColumns,
                     .verb = Verb::None,
                     .manual = "docs/local.md#in-the-window",
                     .colouring = "local-value"})};
    return declared;
}

} // namespace stipple
