#include "core/simulators/oriented.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/simulators/growing_grid.h"

namespace stipple {
namespace {

/// Adds the steps that it took to `steps`.
double chanceAt(Point place, std::span<const double> times, const GrowingGrid& earlier, const Box& torus,
                const OrientedProcess& model, double& steps) {
    const double now = times[earlier.size()];
    const auto first = std::size_t(std::ranges::upper_bound(times, now - model.lags.high) - times.begin());
    const Point favoured{std::cos(model.angle), std::sin(model.angle)};
    const double sine = std::sin(model.tolerance);
    double chance = 1;
    const auto visit = [&](std::size_t number, Point offset) {
        ++steps;
        const double distance = std::sqrt(dot(offset, offset));
        if (distance > model.distances.low && distance < model.distances.high &&
            now - times[number] > model.lags.low && std::abs(cross(favoured, offset)) > sine * distance) {
            chance *= model.acceptance;
        }
        return chance > 0;
    };
    const auto isNear = [&](const Interval& range, double value) {
        return value > range.low - model.distances.high && value < range.high + model.distances.high;
    };
    for (const double x : {place.x, place.x - torus.x.length(), place.x + torus.x.length()}) {
        for (const double y : {place.y, place.y - torus.y.length(), place.y + torus.y.length()}) {
            if (chance > 0 && isNear(torus.x, x) && isNear(torus.y, y)) {
                earlier.forEachNear({x, y}, first, visit);
            }
        }
    }
    return chance;
}

std::vector<double> arrivalTimes(const Stage& stage, const OrientedProcess& model, double area) {
    RandomStream random = stage.random.branch(0);
    std::vector<double> times(model.count.value_or(0));
    if (!model.count) {
        const double expected = model.intensity * area * stage.period.length();
        requireFeasible(expected, expected, "intensity");
        for (double sum = random.exponential(); sum < expected; times.push_back(0)) {
            sum += random.exponential();
        }
    }
    random = stage.random.branch(1);
    std::ranges::generate(times, [&] { return random.within(stage.period); });
    std::ranges::sort(times);
    return times;
}

} // namespace

Realisation simulateOriented(const Stage& stage, const OrientedProcess& model) {
    const Box& torus = stage.window.bounds();
    if (2 * model.distances.high > torus.shorterSide()) {
        throw SettingError("r-range", "The distances must end within half of the window's shorter side, " +
                                          roundedText(torus.shorterSide() / 2) + ". Shorten them.");
    }
    const std::vector<double> times = arrivalTimes(stage, model, torus.x.length() * torus.y.length());
    GrowingGrid places(torus, model.distances.high, times.size());
    Patience patience(double(times.size()), stage.task);
    Realisation realisation;
    for (RandomStream random = stage.random.branch(2); places.size() < times.size();) {
        const Point place = random.within(torus);
        const bool inside = stage.window.contains(place);
        double steps = 20;
        // With a fixed count, all of the arrivals must land in the window.
        if ((inside || !model.count) &&
            random.uniform() < chanceAt(place, times, places, torus, model, steps)) {
            if (inside) {
                realisation.events.push_back({place, times[places.size()]});
            }
            places.add(place);
            random = stage.random.branch(2 + places.size());
        }
        if (!patience.spend(steps)) {
            throw SettingError("acceptance", "Only " + shareText(places.size(), times.size(), "arrival") +
                                                 " found a place. Raise this, widen the tolerance, shorten "
                                                 "the ranges or lower the intensity.");
        }
    }
    return realisation;
}

} // namespace stipple
