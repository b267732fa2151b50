// The mean surface of some events, against that of all.

#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/second_order/reading.h"

namespace stipple {
namespace {

Result localSurface(const std::string& name, const Request& request) {
    const LocalPlan plan(methodNamed(name), request);
    const std::span<const Event> events = request.cache.pattern().events();
    // Remembered, so that a click on an event costs only that event's pairs.
    const Grid all =
        *request.cache.memo().get(name + " " + plan.sums().intensity().key() + keyOf(request.settings),
                                  [&] { return plan.meanOf(chosenIn({request.cache})); });
    const Grid global = tabulated(all.rows(), all.columns(), [&](std::size_t i, std::size_t j) {
        return all(i, j) * double(events.size()) / double(events.size() - 1);
    });
    Result result = plan.resultWith(request.chosen ? plan.meanOf(*request.chosen) : all);
    result.idleSettings.clear(); // they are told from the settings as given
    const std::string unit = result.layers.front().unit;
    result.derive({"minus_global",
                   "Less the global estimate",
                   unit,
                   {},
                   Layer::Role::Figure,
                   Grid(all.rows(), all.columns())},
                  [global](std::size_t cell, double value) { return value - global.values()[cell]; });
    result.layers.push_back({"global", "Global estimate", unit, global});
    if (!request.chosen) {
        result.reading = "This is the mean surface of all events. Click an event in any view to see its own, "
                         "or select several with the box or lasso.";
        return result;
    }
    result.theoryLabel = "Global estimate";
    for (Layer& layer : result.layers) {
        if (layer.role == Layer::Role::Figure && layer.name != "minus_global") {
            layer.theory = layer.fromEstimate ? layer.following(global) : global;
        }
    }
    const Ranks& chosen = *request.chosen;
    result.reading =
        (chosen.size() == 1 ? "This is the surface of event " + std::to_string(events[chosen.front()].row + 1)
                            : "This is the mean surface of " + countText(chosen.size(), "event")) +
        ". " + readDeparture(result, "Above means more neighbours than chance gives.");
    return result;
}

Method declare(const std::string& name, const std::string& label, const std::string& help,
               std::vector<Parameter> parameters) {
    return {name, label, Question::Local, help, std::move(parameters), [name](const Request& request) {
                return localSurface(name, request);
            }};
}

} // namespace

std::vector<Method> localStatistics() {
    const std::vector<Parameter> smoothed = concatenated(
        {axisParameters(Dimension::Length).all(), axisParameters(Dimension::Time).all(), weightParameters()});
    return {declare("local-product-density", "Local product density",
                    "One event's own part of the product density, or the mean of several.", smoothed),
            declare("local-pair-correlation", "Local pair correlation",
                    "How many times more neighbours an event has at each lag than by chance.", smoothed),
            declare("local-k", "Local K",
                    "How many other events lie within each distance and time lag of one event.",
                    cylinderParameters(weightParameters()))};
}

} // namespace stipple
