#include "core/methods/fits/fit_checks.h"

#include "core/base/quadrature.h"
#include "core/estimators/gaussian_sums.h"
#include "core/inference/tails.h"

#include <numbers>
#include <numeric>

namespace stipple {

LagValues bandedCurve(Axis axis, const std::string& label, const std::vector<double>& values,
                      const std::vector<Interval>& band) {
    const auto column = [&](const auto& valueOf) { return tabulated(values.size(), valueOf); };
    LagValues curve;
    curve.axes = {std::move(axis)};
    curve.bandLabel = "95% band";
    curve.bandWidthInSd = 1.96;
    curve.curveLabel = "The fit";
    curve.layers = {
        {"estimate", label, "", column([&](std::size_t k) { return values[k]; }), Layer::Role::Figure},
        {"lower", "Lower", "", column([&](std::size_t k) { return band[k].low; })},
        {"upper", "Upper", "", column([&](std::size_t k) { return band[k].high; })},
        {"z_score", "z-score", "", column([&](std::size_t k) {
             return band[k].length() > 0 ? 2 * 1.96 * (values[k] - band[k].centre()) / band[k].length() : 0;
         }),
         Layer::Role::Diagnostic}};
    return curve;
}

std::vector<double> expectedUntil(const SeparableRate& rate, double start, const std::vector<double>& times) {
    std::vector<double> expected;
    double sum = 0;
    for (const double time : times) {
        forEachNode<2>(std::exchange(start, time), time, 16,
                       [&](double at, double weight) { sum += weight * rate.count * rate.inTime(at); });
        expected.push_back(sum);
    }
    return expected;
}

std::vector<double> checkingTimes(const Pattern& pattern) {
    constexpr int count = 300;
    const Interval period = pattern.coveredPeriod();
    const double step = pattern.timeStep();
    std::vector<double> times;
    for (int k = 0; k <= count; ++k) {
        const double since = period.length() * k / count;
        times.push_back(period.low + (step > 0 ? step * std::round(since / step) : since));
    }
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

LagValues rescaledTimes(const Pattern& pattern, std::span<const Event> events,
                        const std::vector<double>& expected, Outcome& outcome) {
    const std::vector<double> times = checkingTimes(pattern);
    std::vector<double> excess;
    for (std::size_t k = 0; k < times.size(); ++k) {
        excess.push_back(
            double(std::ranges::upper_bound(events, times[k], {}, &Event::time) - events.begin()) -
            expected[k]);
    }
    const double limit = 1.358 * std::sqrt(double(events.size()));
    if (const Interval range = rangeOf(excess); std::max(-range.low, range.high) > limit) {
        outcome.warn("The cumulative number of events departs from the fit by more than chance allows, so "
                     "the fit misses something in time, such as a trend, a season or a burst.");
    }
    LagValues curve = bandedCurve({.name = "t",
                                   .label = "Time",
                                   .unit = pattern.units().time,
                                   .values = times,
                                   .kind = Axis::Kind::Time,
                                   .calendar = pattern.units().calendar},
                                  "Events ahead", excess, std::vector(times.size(), Interval{-limit, limit}));
    curve.curveLabel = "Check by rescaled times";
    return curve;
}

FitMaps::FitMaps(const Pattern& pattern)
    : cells_(pattern.window(), std::clamp<std::size_t>(cellsAcrossFor(pattern.window(), 12'000), 128, 512)),
      rateUnit_(unitText(pattern.units(), -2, 0)) {
    field_.axes = {{"x", "x", pattern.units().length, cells_.xs, Axis::Kind::Place},
                   {"y", "y", pattern.units().length, cells_.ys, Axis::Kind::Place}};
}

std::vector<double> FitMaps::countsOf(std::span<const Event> events, double weight) const {
    std::vector<double> counts(cells_.size());
    for (const Event& event : events) {
        if (cells_.bounds.contains(event.place)) {
            counts[cells_.cellOf(event.place)] += weight;
        }
    }
    return counts;
}

std::vector<double> FitMaps::countsOf(const SeparableRate& rate, double total) const {
    if (rate.drawPlace) {
        std::vector<Event> drawn(200'000);
        RandomStream random(0);
        std::ranges::generate(drawn, [&] { return Event{rate.drawPlace(random)}; });
        return countsOf(drawn, total / double(drawn.size()));
    }
    const std::vector<double> densities = rate.inSpace(cells_.centresInside());
    const double sum = std::accumulate(densities.begin(), densities.end(), 0.0);
    std::vector<double> counts(cells_.size());
    for (std::size_t cell = 0, next = 0; cell < counts.size(); ++cell) {
        counts[cell] = cells_.inside[cell] ? total * densities[next++] / sum : 0;
    }
    return counts;
}

std::vector<double> FitMaps::smoothed(const std::vector<double>& counts, double sigmaInCells) const {
    std::vector<Bump> bumps;
    for (std::size_t cell = 0; cell < counts.size(); ++cell) {
        if (cells_.inside[cell] && counts[cell] > 0) {
            bumps.push_back({cells_.centreOf(cell), 0, counts[cell], sigmaInCells * cells_.sides().x});
        }
    }
    return sumOfBumps(bumps, HUGE_VAL, SumGrid{cells_.xs, cells_.ys}, {});
}

Grid FitMaps::gridOf(const std::function<double(std::size_t)>& valueOf) const {
    return tabulated(cells_.xs.size(), cells_.ys.size(), [&](std::size_t i, std::size_t j) {
        const std::size_t cell = i * cells_.ys.size() + j;
        return cells_.inside[cell] ? valueOf(cell) : undefined;
    });
}

void FitMaps::addRate(const std::string& name, const std::string& label, const std::vector<double>& counts,
                      bool simulated) {
    const std::vector<double> ones(counts.size(), 1);
    const std::vector<double> sums = simulated ? smoothed(counts, 1) : counts;
    const std::vector<double> masses = simulated ? smoothed(ones, 1) : ones;
    const Point sides = cells_.sides();
    field_.layers.push_back({name, label, rateUnit_, gridOf([&](std::size_t cell) {
                                 return std::max(sums[cell], 0.0) / (masses[cell] * sides.x * sides.y);
                             }),
                             Layer::Role::Figure});
}

void FitMaps::addResidual(std::span<const Event> events, const std::vector<double>& expected) {
    constexpr double sigma = 4;
    const std::vector<double> observed = smoothed(countsOf(events), sigma);
    const std::vector<double> means = smoothed(expected, sigma);
    const std::vector<double> variances = smoothed(expected, sigma / std::numbers::sqrt2);
    // A smoothed count has the same relative variation as a plain count that is `factor` times as large.
    const auto scoreOf = [&](std::size_t cell) {
        const double factor = variances[cell] > 0 ? std::clamp(means[cell] / variances[cell], 1.0, 4.0) : 0;
        return countScore(factor * std::max(observed[cell], 0.0), factor * std::max(means[cell], 0.0), 0);
    };
    field_.layers.push_back({"residual", "Residual, in standard deviations", "", gridOf(scoreOf),
                             Layer::Role::Figure, Grid(cells_.xs.size(), cells_.ys.size())});
    field_.layers.back().span = {-4, 4};
}

} // namespace stipple
