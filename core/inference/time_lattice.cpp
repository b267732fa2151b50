#include "core/inference/time_lattice.h"

#include "core/base/sample.h"

namespace stipple {
namespace {

/// The tolerance, in steps.
constexpr double slack = 1e-4;

/// A time that is a whole number of steps away from as many others as possible. With dates, not all need be.
double typicalTime(const Pattern& pattern) {
    const std::vector<double> times = timesOf(evenSample(pattern.events(), 64));
    return std::ranges::max(times, {}, [&](double time) {
        return std::ranges::count_if(times, [&](double other) {
            return std::abs(std::remainder(other - time, pattern.timeStep())) < slack * pattern.timeStep();
        });
    });
}

} // namespace

TimeLattice::TimeLattice(const Pattern& pattern) : period_(pattern.period()), step_(pattern.timeStep()) {
    if (step_ == 0) {
        return;
    }
    const double anchor = typicalTime(pattern);
    first_ = anchor - std::floor((anchor - period_.low) / step_ + slack) * step_;
    steps_ = std::floor((period_.high - first_) / step_ + slack);
    const double last = first_ + steps_ * step_;

    const auto likelihood = [&](std::pair<double, double> ends) {
        const auto term = [&](double end, double share) {
            const auto count = std::ranges::count_if(
                pattern.events(), [&](const Event& event) { return std::abs(event.time - end) < step_ / 2; });
            return count > 0 ? double(count) * std::log(share) : 0;
        };
        return term(first_, ends.first) + term(last, ends.second) -
               double(pattern.events().size()) * std::log(steps_ - 1 + ends.first + ends.second);
    };
    const bool atStart = first_ - period_.low < slack * step_;
    const bool atEnd = period_.high - last < slack * step_;
    std::vector<std::pair<double, double>> candidates{{1, 1}};
    if (atStart) {
        candidates.emplace_back(0, 1);
    }
    if (atEnd) {
        candidates.emplace_back(1, 0);
    }
    if (atStart && atEnd) {
        candidates.emplace_back(0.5, 0.5);
    }
    ends_ = std::ranges::max(candidates, {}, likelihood);
}

double TimeLattice::operator()(double time) const {
    if (step_ == 0) {
        return time;
    }
    const double position = period_.share(time) * (steps_ - 1 + ends_.first + ends_.second) + 1 - ends_.first;
    return std::clamp(first_ + std::min(std::floor(position), steps_) * step_, period_.low, period_.high);
}

} // namespace stipple
