#include "core/simulators/clusters.h"

#include "core/base/error.h"
#include "core/base/grid.h"

#include <Eigen/Geometry>

namespace stipple {
namespace {

std::vector<Event> parentsOf(const Stage& stage, const ClusterProcess& process) {
    const Box& bounds = stage.window.bounds();
    const double margin = process.margin;
    const Box box{{bounds.x.low - margin, bounds.x.high + margin},
                  {bounds.y.low - margin, bounds.y.high + margin}};
    const Interval period{stage.period.low - process.before, stage.period.high + process.after};
    const double duration = process.timeless ? 1 : period.length();
    const double perParent = process.count ? 1 : std::max(process.offspring, 1.0);
    if (process.parentCount) {
        const double offspring = double(*process.parentCount) * perParent;
        requireFeasible(offspring, offspring, "parents");
    } else {
        const double expected =
            process.parents.mean * stage.window.area() * (process.timeless ? 1 : stage.period.length());
        const double all = process.parents.mean * box.x.length() * box.y.length() * duration;
        requireFeasible(expected, 0, process.parents.setting);
        if (!process.count) {
            requireFeasible(expected * process.offspring * process.thinning.mean / process.thinning.bound, 0,
                            process.thinning.setting);
        }
        const double candidates = all * std::max(perParent, 5.0);
        if (candidates > 5 * mostSimulatedEvents && all > 20 * expected) {
            throw SettingError("",
                               "Clusters reach so far beyond the window or period that nearly all of their "
                               "events would be wasted. Make them narrower in space, or shorter in time.");
        }
        requireFeasible(0, candidates, process.parents.setting);
    }
    // Without a margin, a hole must have no parents either. With one, those that are too far do no harm.
    const Region region = [&](const Event& parent) {
        return (margin > 0 && !process.parentCount) || stage.window.contains(parent.place) ||
               stage.window.distanceToBoundary(parent.place) < margin;
    };
    if (process.parentCount) {
        std::uint32_t number = 0;
        const auto propose = [&](RandomStream& random) {
            const Event parent{random.within(box), random.within(period), number++};
            return region(parent) ? std::optional(parent) : std::nullopt;
        };
        return fixedCount(*process.parentCount, propose, process.parents, stage.random.branch(0), "parents",
                          stage.task);
    }
    return poissonEvents(box, process.timeless ? Interval{0, 1} : period, region, process.parents,
                         stage.random.branch(0), stage.task);
}

/// Numbers the parents that have offspring, and drops the others.
void keepFruitful(const std::vector<Event>& parents, bool timeless, Realisation& realisation) {
    constexpr std::uint32_t none = ~std::uint32_t(0);
    std::vector<std::uint32_t> numbers(parents.size(), none);
    for (Event& event : realisation.events) {
        if (numbers[event.row] == none) {
            numbers[event.row] = std::uint32_t(realisation.parents.size());
            realisation.parents.push_back(
                {parents[event.row].place, timeless ? undefined : parents[event.row].time});
        }
        event.row = numbers[event.row];
    }
}

} // namespace

double TimeOffset::draw(RandomStream& random) const {
    const double side = random.uniform() < 0.5 && !forward ? -scale : scale;
    switch (law) {
    case PlaneOffset::Law::Uniform:
        return side * random.uniform();
    case PlaneOffset::Law::Normal:
        return side * std::abs(random.normal());
    default:
        return -side * std::log1p(random.uniform() * std::expm1(-cut / scale));
    }
}

Event ellipsoidOffspring(const Event& parent, const std::array<double, 3>& axes, RandomStream shared,
                         RandomStream& own) {
    const Eigen::Quaterniond turn =
        Eigen::Quaterniond{shared.normal(), shared.normal(), shared.normal(), shared.normal()}.normalized();
    const Eigen::Vector3d direction = Eigen::Vector3d{own.normal(), own.normal(), own.normal()}.normalized();
    const Eigen::Vector3d offset =
        turn * (std::cbrt(own.uniform()) * direction.cwiseProduct(Eigen::Vector3d(axes.data())));
    return {parent.place + Point{offset.x(), offset.y()}, parent.time + offset.z()};
}

Realisation simulateClusters(const Stage& stage, const ClusterProcess& process) {
    const std::vector<Event> parents = parentsOf(stage, process);
    // A family's random numbers depend only on its parent's number, so they stay the same when other parents
    // come and go.
    const auto familyOf = [&](std::size_t k) { return stage.random.branch(1).branch(parents[k].row); };
    const auto offspringOf = [&](std::size_t k, RandomStream& own) {
        Event event = process.draw(parents[k], familyOf(k).branch(0), own);
        event.row = std::uint32_t(k);
        return stage.contains(event) ? std::optional(event) : std::nullopt;
    };
    Realisation realisation;
    if (process.count) {
        if (parents.empty()) {
            throw SettingError(process.parents.setting, "This seed gave no parent at all, so there can be no "
                                                        "offspring. Raise this, or try another seed.");
        }
        const auto propose = [&](RandomStream& own) { return offspringOf(own.below(parents.size()), own); };
        realisation.events = fixedCount(*process.count, propose, process.thinning, stage.random.branch(2),
                                        "count", stage.task);
    } else {
        requireFeasible(0, double(parents.size()) * process.offspring, process.thinning.setting);
        Thinning thinning(process.thinning, double(parents.size()) * process.offspring);
        for (std::size_t k = 0; k < parents.size(); ++k) {
            RandomStream family = familyOf(k);
            for (double arrival = family.exponential(); arrival < process.offspring;) {
                stage.task.check();
                RandomStream own(family());
                if (const std::optional<Event> event = offspringOf(k, own)) {
                    thinning.offer(*event, process.thinning.bound * arrival / process.offspring);
                }
                arrival += family.exponential();
            }
        }
        realisation.events = thinning.finish();
    }
    keepFruitful(parents, process.timeless, realisation);
    return realisation;
}

} // namespace stipple
