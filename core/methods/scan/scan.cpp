#include "core/methods/scan/scan.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/inference/permutation.h"
#include "core/pairs/place_tree.h"

#include <numeric>

namespace stipple {
namespace {

/// The most members of zones. Each takes four bytes.
constexpr double mostMembers = 5e8;
/// The most zones visited over all replicates. That is some hours on a few cores.
constexpr double mostVisits = 1e12;

std::span<const Observation> before(const std::vector<Observation>& observations, std::size_t step) {
    return {observations.begin(), std::ranges::lower_bound(observations, step, {}, &Observation::step)};
}

std::vector<double> asShares(std::vector<double> weights) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::ranges::for_each(weights, [&](double& weight) { weight /= total; });
    return weights;
}

/// From 0 to their sum.
std::vector<double> sumsBefore(const std::vector<double>& values) {
    std::vector<double> sums{0};
    std::partial_sum(values.begin(), values.end(), std::back_inserter(sums));
    return sums;
}

} // namespace

Scan::Scan(const Pattern& pattern, const ScanData& data, const TimeSteps& steps, std::size_t usedSteps,
           const ScanLimits& limits, const Task& task)
    : pattern_(pattern), data_(data), steps_(steps), cases_(before(data.cases, usedSteps)),
      controls_(before(data.controls, usedSteps)), design_(designFor(usedSteps, limits)),
      zoneLimits_(affordable(limits, task)),
      zones_(pattern, data.locations, design_.locationShares, zoneLimits_, task) {}

ScanDesign Scan::designFor(std::size_t usedSteps, const ScanLimits& limits) const {
    std::vector<double> atLocations = data_.people;
    std::vector<double> atSteps(usedSteps);
    if (data_.model == ScanModel::Poisson) {
        for (std::size_t step = 0; step < usedSteps; ++step) {
            atSteps[step] = steps_.edges()[step + 1] - steps_.edges()[step];
        }
    } else {
        atLocations.resize(data_.locations.size());
        for (const std::span<const Observation> observations : {cases_, controls_}) {
            for (const Observation each : observations) {
                ++atLocations[each.location];
                ++atSteps[each.step];
            }
        }
    }
    const std::size_t longest = limits.longestRun > 0 ? limits.longestRun : usedSteps / 2;
    return {{double(cases_.size()), double(controls_.size())},
            asShares(atLocations),
            sumsBefore(asShares(atSteps)),
            std::clamp<std::size_t>(longest, 1, usedSteps),
            limits.prospective};
}

Zones::Limits Scan::affordable(const ScanLimits& limits, const Task& task) const {
    Zones::Limits zones = limits.zones;
    const std::size_t locations = data_.locations.size();
    const double size = Zones::typicalSize(pattern_, data_.locations, design_.locationShares, zones, task);
    if (Zones::memberCount(locations, size, HUGE_VAL) > limits.memberBudget) {
        for (const double centres : {1000, 500, 200, 100, 50, 30, 20, 10, 5}) {
            if (Zones::memberCount(locations, size, zones.centresPerCircle) > limits.memberBudget &&
                centres < size) {
                zones.centresPerCircle = centres;
            }
        }
    }
    if (const double members = Zones::memberCount(locations, size, zones.centresPerCircle);
        members > mostMembers || members * double(limits.searches) > mostVisits) {
        throw SettingError("max-share",
                           "The search is too large to finish: about " +
                               roundedText(std::round(members / 1e6)) + " million circles, " +
                               countText(limits.searches, "time") + " over. Allow smaller circles" +
                               (std::isinf(limits.memberBudget) ? ", let large ones be thinned out," : "") +
                               " or use fewer simulations.");
    }
    return zones;
}

double Scan::radiusOf(const Cylinder& cylinder) const {
    const Point farthest = data_.locations[zones_.about(cylinder.centre)[cylinder.size - 1].location];
    return distanceBetween(pattern_, {data_.locations[cylinder.centre]}, {farthest}, Metric::Euclidean);
}

Clusters::Cluster Scan::clusterOf(const Cylinder& cylinder) const {
    Clusters::Cluster cluster{
        .centre = data_.locations[cylinder.centre],
        .centreInFile = {},
        .radius = radiusOf(cylinder),
        .times = {steps_.edges()[cylinder.firstStep], steps_.edges()[cylinder.lastStep + 1]},
        .lastTime = steps_.lastTimeOf(cylinder.lastStep),
        .observed = cylinder.observed,
        .expected = cylinder.expected,
        .statistic = cylinder.statistic,
        .when =
            steps_.count() > 1 ? steps_.textOf(cylinder.firstStep, cylinder.lastStep, pattern_.units()) : ""};
    std::vector<bool> inZone(data_.locations.size());
    double share = 0;
    for (const Zones::Member member : zones_.about(cylinder.centre).first(cylinder.size)) {
        inZone[member.location] = true;
        share += design_.locationShares[member.location];
        if (member.location < data_.extents.size()) {
            for (const Point place : data_.extents[member.location]) {
                cluster.radius = std::max(
                    cluster.radius, distanceBetween(pattern_, {cluster.centre}, {place}, Metric::Euclidean));
            }
        }
    }
    cluster.observedByStep.resize(design_.steps());
    for (std::size_t k = 0; k < cases_.size(); ++k) {
        if (const Observation each = cases_[k]; inZone[each.location]) {
            ++cluster.observedByStep[each.step];
            if (each.step >= cylinder.firstStep && each.step <= cylinder.lastStep) {
                cluster.cases.push_back(data_.caseRanks[k]);
            }
        }
    }
    const auto [cases, controls] = design_.likelihood;
    std::vector<double> members = cluster.observedByStep;
    std::ranges::for_each(controls_,
                          [&](Observation each) { members[each.step] += inZone[each.location] ? 1 : 0; });
    for (std::size_t step = 0; step < design_.steps(); ++step) {
        cluster.expectedByStep.push_back(
            cases * (controls > 0 ? members[step] / (cases + controls)
                                  : share * (design_.sharesBefore[step + 1] - design_.sharesBefore[step])));
    }
    return cluster;
}

std::vector<Clusters::Cluster> Scan::clusters(std::size_t most, const Task& task) const {
    const std::vector<Cylinder> best = likeliestCylinders(
        design_, zones_, design_.tally(cases_), design_.tally(controls_), most,
        [this](const Cylinder& cylinder) { return radiusOf(cylinder); }, task);
    std::vector<Clusters::Cluster> found;
    std::ranges::transform(best, std::back_inserter(found),
                           [this](const Cylinder& cylinder) { return clusterOf(cylinder); });
    return found;
}

std::vector<Observation> Scan::withStepsShuffled(RandomStream random) const {
    std::vector<Observation> shuffled(cases_.begin(), cases_.end());
    std::map<int, std::vector<std::uint32_t>> earlier;
    for (std::uint32_t k = 0; k < shuffled.size(); ++k) { // Fisher and Yates, within each stratum
        std::vector<std::uint32_t>& alike = earlier[data_.strata.empty() ? 0 : data_.strata[k]];
        alike.push_back(k);
        std::swap(shuffled[k].step, shuffled[alike[random.below(alike.size())]].step);
    }
    return shuffled;
}

std::vector<Observation> Scan::drawnFromPopulation(RandomStream random) const {
    const std::vector<double> people = sumsBefore(design_.locationShares);
    std::vector<Observation> drawn(cases_.size());
    std::ranges::generate(drawn, [&] {
        return Observation{std::uint32_t(random.pick(people) - 1),
                           std::uint32_t(random.pick(design_.sharesBefore) - 1)};
    });
    return drawn;
}

double Scan::replicate(RandomStream random, std::span<const double> compared, const Task& task) const {
    std::vector<Observation> all;
    if (data_.model == ScanModel::Bernoulli) {
        for (const std::uint32_t k : randomOrder(cases_.size() + controls_.size(), random)) {
            all.push_back(k < cases_.size() ? cases_[k] : controls_[k - cases_.size()]);
        }
    } else {
        all = data_.model == ScanModel::Poisson ? drawnFromPopulation(random) : withStepsShuffled(random);
    }
    return greatestStatistic(design_, zones_, design_.tally(std::span(all).first(cases_.size())),
                             design_.tally(std::span(all).subspan(cases_.size())), compared, task);
}

} // namespace stipple
