#include "core/estimators/adaptive_kernels.h"

#include "core/base/parallel.h"
#include "core/geometry/nearest.h"

#include <map>
#include <numbers>

namespace stipple {

AdaptiveKernels::AdaptiveKernels(std::span<const Point> places, std::size_t neighbour, double least)
    : origin_(places[places.size() / 2]), sigmas_(places.size(), least) {
    if (neighbour > 0) {
        const NearestSegments nearest(places);
        forEachRange(places.size(), [&](std::size_t begin, std::size_t end) {
            for (std::size_t k = begin; k < end; ++k) {
                sigmas_[k] = std::max(nearest.distance(places[k], neighbour + 1),
                                      least); // the nearest is the place itself
            }
        });
    }
    std::map<int, Group> byOctave;
    for (std::size_t k = 0; k < places.size(); ++k) {
        Group& group = byOctave[std::ilogb(sigmas_[k])];
        group.members.push_back(k);
        group.reach = std::max(group.reach, 5.5 * sigmas_[k]);
    }
    for (auto& [octave, group] : byOctave) {
        const auto keyOf = [&, reach = group.reach](std::size_t k) {
            return std::pair{std::floor(places[k].y / reach), places[k].x};
        };
        std::ranges::stable_sort(group.members, {}, keyOf);
        std::ranges::transform(group.members, std::back_inserter(group.keys), keyOf);
        const auto column = [&, &members = group.members](const auto& valueOf) {
            return Eigen::ArrayXf(Eigen::ArrayXf::NullaryExpr(
                std::ssize(members), [&](Eigen::Index k) { return float(valueOf(members[k])); }));
        };
        group.xs = column([&](std::size_t k) { return places[k].x - origin_.x; });
        group.ys = column([&](std::size_t k) { return places[k].y - origin_.y; });
        group.rates = column([&](std::size_t k) { return -0.5 / (sigmas_[k] * sigmas_[k]); });
        groups_.push_back(std::move(group));
    }
}

std::vector<double> AdaptiveKernels::massesWithin(const BoundaryAngles& angles) const {
    std::vector<double> masses;
    for (const double sigma : sigmas_) {
        double mass = 0;
        angles.forEachDistance(masses.size(), [&](double squared, double weight) {
            mass -= weight * std::expm1(-squared / (2 * sigma * sigma));
        });
        masses.push_back(std::max(mass, 0.0));
    }
    return masses;
}

std::vector<double> AdaptiveKernels::sumAt(std::span<const Point> sites, const std::vector<double>& weights,
                                           const Task& task) const {
    return sum(sites, {}, weights, task);
}

std::vector<double> AdaptiveKernels::sumAtOtherTimes(std::span<const Event> events, double gap,
                                                     const std::vector<double>& weights,
                                                     const Task& task) const {
    std::vector<float> times;
    std::ranges::transform(events, std::back_inserter(times), [&](const Event& event) {
        return float((event.time - events.back().time) / gap);
    });
    return sum(placesOf(events), times, weights, task);
}

std::vector<double> AdaptiveKernels::sum(std::span<const Point> sites, const std::vector<float>& times,
                                         const std::vector<double>& weights, const Task& task) const {
    std::vector<double> sums(sites.size());
    for (const Group& group : groups_) {
        // Heights are relative to that of the widest kernel, which keeps them within the range of a float.
        const double unit = 1 / (2 * std::numbers::pi * group.reach * group.reach);
        const Eigen::ArrayXf heights = Eigen::ArrayXf::NullaryExpr(group.xs.size(), [&](Eigen::Index k) {
            return float(weights[group.members[k]] * std::pow(group.reach / sigmas_[group.members[k]], 2));
        });
        const Eigen::ArrayXf ts = Eigen::ArrayXf::NullaryExpr(
            group.xs.size(), [&](Eigen::Index k) { return times.empty() ? 2 : times[group.members[k]]; });
        forEachRange(sites.size(), [&](std::size_t begin, std::size_t end) {
            task.check();
            for (std::size_t k = begin; k < end; ++k) {
                const Point at = sites[k] - origin_;
                for (const double step : {-1, 0, 1}) {
                    const auto firstFrom = [&](double x) {
                        return std::ranges::lower_bound(
                                   group.keys, std::pair{std::floor(sites[k].y / group.reach) + step, x}) -
                               group.keys.begin();
                    };
                    const Eigen::Index first = firstFrom(sites[k].x - group.reach);
                    const Eigen::Index count = firstFrom(sites[k].x + group.reach) - first;
                    const auto squared = (group.xs.segment(first, count) - float(at.x)).square() +
                                         (group.ys.segment(first, count) - float(at.y)).square();
                    // A steep ramp, since a comparison would not be vectorised.
                    const auto apart =
                        (1e6F * ((ts.segment(first, count) - (times.empty() ? 0 : times[k])).abs() - 1))
                            .max(0.0F)
                            .min(1.0F);
                    sums[k] += unit * (apart * heights.segment(first, count) *
                                       (squared * group.rates.segment(first, count)).max(-50.0F).exp())
                                          .sum();
                }
            }
        });
    }
    return sums;
}

} // namespace stipple
