// Sums over pairs on the whole sphere: curves without times, and surfaces with them.

#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/sum_plan.h"

namespace stipple {
namespace {

/// The sphere has no edge, so only the period needs one.
Parameter correctionInTime() {
    Parameter parameter = weightParameters().front();
    parameter.label = "Edge correction in time";
    parameter.help = "Makes up for pairs lost at the ends of the period.";
    std::erase_if(parameter.choices, [](const Choice& choice) {
        return choice.name != "isotropic" && choice.name != "translate" && choice.name != "none";
    });
    return parameter;
}

Result onSphere(const Request& request, bool smoothed) {
    const Pattern& pattern = request.cache.pattern();
    correctionInTime().choiceIn(request.settings);
    const auto planOf = smoothed ? LagPlan::smoothed : LagPlan::cumulative;
    const LagPlan space = planOf(request, Dimension::Length, {});
    const std::optional<LagPlan> time =
        pattern.hasTimes() ? std::optional(planOf(request, Dimension::Time, {})) : std::nullopt;
    SumPlan plan(request);
    Grid sums = plan.total(&space, time ? &*time : nullptr);
    Result result = time ? plan.start({&space, &*time}) : plan.start({&space});
    if (smoothed) {
        const double level = std::pow(evenIntensity(pattern), 2);
        const auto density = [&](std::size_t i, std::size_t j) {
            return level * sums(i, j) / space.rimAt(i) / (time ? time->rimAt(j) : 1);
        };
        result.setEstimate("Product density", unitText(pattern.units(), -4, time ? -2 : 0),
                           tabulated(sums.rows(), sums.columns(), density),
                           Grid(sums.rows(), sums.columns(), level));
    } else {
        const auto size = [&](std::size_t i, std::size_t j) {
            return space.sizeWithin(i) * (time ? time->sizeWithin(j) : 1);
        };
        result = kResult(std::move(result), "K", unitText(pattern.units(), 2, time ? 1 : 0), sums,
                         tabulated(sums.rows(), sums.columns(), size));
    }
    result.reading = readDeparture(result, pairMeaning({{"intensity", "constant"}}) +
                                               " The whole sphere is taken as observed.");
    return result;
}

} // namespace

std::vector<Method> sphereStatistics() {
    return {{"sphere-product-density", "Product density on the sphere", Question::Globe,
             "How densely pairs occur at each great-circle distance, and time lag if there are times.",
             concatenated({smoothingParameters(Dimension::Length),
                           smoothingParameters(Dimension::Time),
                           {correctionInTime()}}),
             [](const Request& request) { return onSphere(request, true); }, Domain::Sphere},
            {"sphere-k", "K on the sphere", Question::Globe,
             "How many other events lie within each great-circle distance, and time lag if there are times.",
             cylinderParameters({correctionInTime()}),
             [](const Request& request) { return onSphere(request, false); }, Domain::Sphere}};
}

} // namespace stipple
