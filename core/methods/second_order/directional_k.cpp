// K over the pairs in a sector, with or without times and types.

#include "core/methods/second_order/cross_types.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/statistic.h"

#include <numbers>

namespace stipple {
namespace {

const Parameter& angleParameter() {
    static const Parameter declared{
        .name = "angle",
        .label = "Angle φ (degrees)",
        .kind = Parameter::Kind::Angle,
        .help = "Pairs count if their direction is at most this many degrees anticlockwise from the x axis.",
        .fallback = "90",
        .range = {0, 360}};
    return declared;
}

/// With `reversed`, the direction is that from the partner to the origin.
Weigher sectorWeights(const Pattern& pattern, double degrees, bool reversed) {
    const double angle = degrees * std::numbers::pi / 180;
    const double limit = degrees < 360 ? quarterTurns({std::cos(angle), std::sin(angle)}) : 4;
    return [=, events = pattern.events(), rounding = pattern.distanceRounding()](Partners& batch) {
        for (std::size_t k = 0; k < batch.count; ++k) {
            const Point partner = events[batch.ranks[k]].place;
            const double distance = batch.distances[k];
            const double beyond =
                quarterTurns(reversed ? batch.origin.place - partner : partner - batch.origin.place) - limit;
            const double within = beyond * distance <= rounding ? 1 : 0;
            batch.weights[k] *= distance > rounding ? within : degrees / 360;
        }
    };
}

Outcome directionalK(const Request& request, bool timed, bool cross) {
    const Pattern& pattern = request.cache.pattern();
    const double degrees = angleParameter().numberIn(request.settings);
    const std::optional<CrossTypes> types = cross ? std::optional<CrossTypes>(request) : std::nullopt;
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length);
    const std::optional<LagPlan> lags =
        timed ? std::optional(LagPlan::cumulative(request, Dimension::Time)) : std::nullopt;
    const LagPlan* time = lags ? &*lags : nullptr;
    SumPlan plan(request);
    const auto inSector = [&](bool reversed) { return sectorWeights(pattern, degrees, reversed); };
    const auto ofAll = [&] {
        PairSum sum = plan.over(&space, time);
        sum.mark = inSector(false);
        return plan.total(std::move(sum), &space, time);
    };
    Grid values = types ? types->total(plan, space, time, inSector) : ofAll();
    const Grid poisson = tabulated(values.rows(), values.columns(), [&](std::size_t i, std::size_t j) {
        return degrees / 360 * space.sizeWithin(i) * (time ? time->sizeWithin(j) : 1);
    });
    Outcome outcome = withK(time ? plan.start({&space, time}) : plan.start({&space}),
                            cross ? "Directional cross K" : "Directional K",
                            unitText(pattern.units(), 2, time ? 1 : 0), std::move(values), poisson);
    const std::string meaning = "Clustering raises it at every angle. A favoured direction shows as a ratio "
                                "that changes with the angle.";
    outcome.reading = readDeparture(outcome, types ? types->describe(outcome) + " " + meaning : meaning);
    return outcome;
}

Method declareDirectional(bool timed, bool cross) {
    const std::string what = cross ? "directional cross-type K" : "directional K";
    Method method{.name = std::string(timed ? "" : "planar-") + "k-directional" + (cross ? "-cross" : ""),
                  .label = timed ? "D" + what.substr(1) : "Planar " + what,
                  .heading = headings::direction,
                  .help = std::string(cross ? "K from one type to another, " : "K ") +
                          "for the pairs whose direction lies within an angle of the x axis" +
                          (timed ? "." : ", whatever their times."),
                  .parameters = concatenated({cross ? CrossTypes::parameters() : std::vector<Parameter>(),
                                              {angleParameter()},
                                              weightParameters("translate")}),
                  .compute = [=](const Request& request) { return directionalK(request, timed, cross); },
                  .manual = "docs/statistics.md#k-directional",
                  .domain = timed ? Domain::SpaceTime : Domain::Plane,
                  .needsTypes = cross,
                  .keywords = "sector anisotropy"};
    method.parameters = cylinderParameters(method.parameters);
    if (!timed) {
        method.parameters = withoutTimes(method.parameters);
    }
    return pairStatistic(std::move(method));
}

} // namespace

const std::vector<Method>& directionalKFunctions() {
    static const std::vector<Method> declared{declareDirectional(true, false), declareDirectional(true, true),
                                              declareDirectional(false, false),
                                              declareDirectional(false, true)};
    return declared;
}

} // namespace stipple
