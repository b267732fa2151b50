#include "core/simulators/interaction.h"

#include "core/base/error.h"
#include "core/base/parallel_tools.h"
#include "core/base/text.h"
#include "core/simulators/growing_grid.h"

namespace stipple {
namespace {

/// Adds the steps that it took to `steps`.
double chanceAt(Point place, const GrowingGrid& earlier, const Interaction& interaction, double farChance,
                double& steps) {
    const std::size_t first = earlier.size() - std::min(interaction.recent, earlier.size());
    CombinedChance chance(interaction.combination);
    auto far = double(earlier.size() - first);
    earlier.forEachNear(place, first, [&](std::size_t /*number*/, Point offset) {
        ++steps;
        if (const double distance = std::sqrt(dot(offset, offset)); distance <= interaction.reach) {
            chance.add(interaction.chance(distance));
            --far;
        }
        return !chance.settled();
    });
    chance.add(farChance, chance.settled() ? 0 : far);
    return earlier.size() == 0 ? 1 : chance.value();
}

GrowingGrid buildUp(const Box& bounds, std::size_t count, const Interaction& interaction,
                    const std::function<std::optional<Point>(RandomStream&)>& propose, bool distinct,
                    const RandomStream& random, const Task& task) {
    GrowingGrid points(bounds, std::min(interaction.reach, 2 * bounds.longerSide()), count);
    const double farChance = std::isinf(interaction.reach) ? 1 : interaction.chance(HUGE_VAL);
    const auto isTaken = [&](Point place) {
        bool taken = false;
        points.forEachNear(
            place, 0, [&](std::size_t /*number*/, Point offset) { return !(taken = offset == Point{}); });
        return taken;
    };
    Patience patience(double(count), task);
    std::vector<Point> places;
    std::vector<double> draws;
    for (std::uint64_t tried = 0, failures = 0; points.size() < count;) {
        constexpr int batch = 64;
        places.clear();
        draws.clear();
        for (int k = 0; k < batch; ++k, ++failures) {
            RandomStream own = random.branch(tried++);
            if (const std::optional<Point> place = propose(own)) {
                points.prefetch(*place);
                places.push_back(*place);
                draws.push_back(own.uniform());
            }
        }
        double steps = 10 * batch;
        for (std::size_t k = 0; k < places.size() && points.size() < count; ++k) {
            if (draws[k] < chanceAt(places[k], points, interaction, farChance, steps) &&
                !(distinct && isTaken(places[k]))) {
                points.add(places[k]);
                failures = 0;
            }
        }
        if (points.size() < count && (!patience.spend(steps) || failures > 2'000'000)) {
            throw SettingError(interaction.setting, "Only " + shareText(points.size(), count, "event") +
                                                        " could be placed in reasonable time. " +
                                                        interaction.cure);
        }
    }
    return points;
}

} // namespace

Interaction stepInteraction(bool inhibition, double delta, double theta) {
    return {[=](double d) { return (inhibition ? d < delta : d > delta) ? theta : 1; }, delta};
}

Interaction gaussianInteraction(bool inhibition, double delta, double theta) {
    const auto bell = [theta](double offset) { return std::exp(-32 * offset * offset / (theta * theta)); };
    if (inhibition) {
        return {[=](double d) { return d < delta ? 0 : bell(std::max(delta + theta / 2 - d, 0.0)); },
                delta + theta / 2};
    }
    return {[=](double d) { return bell(std::max(d - delta, 0.0)); }, delta + theta};
}

Realisation simulateInteraction(const Stage& stage, std::size_t count, const Interaction& space,
                                const Interaction& time, const std::function<double(double)>& snap,
                                bool distinctTimes) {
    const auto proposePlace = [&](RandomStream& random) {
        const Point place = random.within(stage.window.bounds());
        return stage.window.contains(place) ? std::optional(place) : std::nullopt;
    };
    const auto proposeTime = [&](RandomStream& random) {
        return std::optional(Point{snap(random.within(stage.period)), 0});
    };
    const GrowingGrid places =
        buildUp(stage.window.bounds(), count, space, proposePlace, false, stage.random.branch(0), stage.task);
    const GrowingGrid moments = buildUp({stage.period, {0, 0}}, count, time, proposeTime, distinctTimes,
                                        stage.random.branch(1), stage.task);
    std::vector<double> times = largeVector<double>(count);
    for (std::size_t k = 0; k < count; ++k) {
        times[k] = moments[k].x;
    }
    sortInParallel(times);
    Realisation realisation{largeVector<Event>(count)};
    for (std::size_t k = 0; k < count; ++k) {
        realisation.events[k] = {places[k], times[k]};
    }
    return realisation;
}

} // namespace stipple
