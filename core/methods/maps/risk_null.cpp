#include "core/methods/maps/risk_null.h"

#include "core/base/error.h"
#include "core/data/population.h"
#include "core/inference/time_lattice.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

/// This many points stand for a population over its period.
constexpr double personMoments = 100'000;

std::vector<double> scaled(std::vector<double> values, double factor) {
    std::ranges::for_each(values, [&](double& value) { value *= factor; });
    return values;
}

std::vector<Bump> weighted(std::vector<Bump> bumps, const std::vector<double>& weights, double power) {
    for (std::size_t k = 0; k < bumps.size(); ++k) {
        bumps[k].height *= std::pow(weights[k], power);
    }
    return bumps;
}

/// From the mean and the mean square of one kernel that is picked at random.
void setMoments(const std::vector<double>& mean, const std::vector<double>& meanSquare, double varianceFactor,
                RiskNull& null) {
    const auto count = double(null.cases.size());
    null.mean = scaled(mean, count);
    for (std::size_t k = 0; k < mean.size(); ++k) {
        null.variance.push_back(count * varianceFactor * (meanSquare[k] - mean[k] * mean[k]));
    }
}

} // namespace

RiskNull againstControls(const MapPlan& plan, std::span<const Event> cases, std::span<const Event> controls) {
    std::vector<Event> events(cases.begin(), cases.end());
    events.insert(events.end(), controls.begin(), controls.end());
    const std::vector<Bump> all = plan.bumpsOn(events);
    const auto total = double(all.size());
    const double perControl = double(cases.size()) / double(controls.size());
    RiskNull null{{all.begin(), all.begin() + std::ssize(cases)},
                  scaled(plan.sum(std::span(all).subspan(cases.size())), perControl)};
    setMoments(scaled(plan.sum(all), 1 / total), scaled(plan.sumOfSquares(all), 1 / total),
               double(controls.size()) / (total - 1), null);
    null.leastMean = std::max(1.0, 2 * perControl) / plan.kernelVolume();
    null.leastReference = perControl / plan.kernelVolume() / 2;
    null.draw = [all, count = cases.size()](RandomStream random) {
        std::vector<Bump> drawn = all;
        for (std::size_t k = 0; k < count; ++k) {
            std::swap(drawn[k], drawn[k + random.below(drawn.size() - k)]);
        }
        drawn.resize(count);
        return drawn;
    };
    return null;
}

RiskNull againstPopulation(const MapPlan& plan, const Pattern& pattern, const Population& population) {
    const TimeLattice lattice(pattern);
    std::vector<Event> people;
    std::vector<double> weights;
    for (const Population::Area& area : population.areas()) {
        for (const Point dot : area.dots) {
            const double share = area.people / population.total() / double(area.dots.size());
            const double copies = share > 0 && pattern.window().contains(dot)
                                      ? std::ceil(plan.isTimed() ? share * personMoments : 1)
                                      : 0;
            for (int copy = 0; copy < copies; ++copy) { // the golden ratio spreads any run of them evenly
                people.push_back({dot, plan.isTimed()
                                           ? lattice(pattern.period().at(
                                                 std::fmod(double(people.size() + 1) * std::numbers::phi, 1)))
                                           : 0});
                weights.push_back(share / copies);
            }
        }
    }
    if (people.empty()) {
        throw DataError("Nobody of the population lives in the study area. Give a study area that holds the "
                        "people at risk.",
                        "window");
    }
    weights = scaled(weights, 1 / std::accumulate(weights.begin(), weights.end(), 0.0));
    const std::vector<Bump> all = plan.bumpsOn(people);
    RiskNull null{plan.bumpsOn(pattern.events())};
    setMoments(plan.sum(weighted(all, weights, 1)), plan.sumOfSquares(weighted(all, weights, 0.5)), 1, null);
    null.reference = null.mean;
    null.leastMean = 1 / plan.kernelVolume();
    std::partial_sum(weights.begin(), weights.end(), weights.begin());
    null.draw = [all, weights, count = null.cases.size()](RandomStream random) {
        std::vector<Bump> drawn(count);
        std::ranges::generate(drawn, [&] { return all[random.pick(weights)]; });
        return drawn;
    };
    return null;
}

} // namespace stipple
