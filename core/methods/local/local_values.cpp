#include "core/base/text.h"
#include "core/methods/local/findings.h"
#include "core/methods/local/local_plan.h"

namespace stipple {
namespace {

std::string pairText(const Result& result) {
    return "r = " + quantityText(result.axes[0].values.back(), result.axes[0].unit) +
           " and t = " + quantityText(result.axes[1].values.back(), result.axes[1].unit);
}

} // namespace

std::string lagsText(const Result& result) {
    return std::to_string(result.axes[0].values.size()) + " × " +
           std::to_string(result.axes[1].values.size()) + " lags up to " + pairText(result);
}

EventFindings localValues(const Method& statistic, const Request& request, double r, double t) {
    const LocalPlan whole(statistic, request);
    const auto nearest = [](const Smoothing& axis, double lag) {
        return exactText(axis.lags[std::isnan(lag) ? axis.lags.size() / 4 : nearestIndex(axis.lags, lag)]);
    };
    Request single = request;
    single.settings = whole.resultWith(whole.factors()).settings;
    single.settings["r"] = nearest(whole.pairs().space(), r);
    single.settings["t"] = nearest(whole.pairs().time(), t);
    const LocalPlan plan(statistic, single);

    EventFindings findings;
    findings.ranks = chosenIn(request);
    std::vector<double> values(findings.ranks.size());
    plan.forEachSurface(findings.ranks,
                        [&](std::size_t k, const Grid& surface) { values[k] = surface(0, 0); });
    findings.summary = plan.resultWith(Grid(1, 1));
    findings.summary.reading = statistic.label + " at " + pairText(findings.summary) + ".";
    findings.columns = {{"estimate", statistic.label, std::move(values)}};
    return findings;
}

} // namespace stipple
