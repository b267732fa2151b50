#pragma once

#include "core/simulators/realisation.h"

namespace stipple {

/// An intensity to simulate from.
struct Rate {
    /// No value is higher.
    double bound = 0;
    /// Over the window and period, roughly.
    double mean = 0;
    /// At each of the events. Empty if it is `bound` throughout. Throws RateExceeded for a higher value.
    std::function<std::vector<double>(std::span<const Event>)> at = {};
    /// The setting to blame for too many events.
    std::string setting = "intensity";
    /// Gives so many independent events, if there is a quicker way than thinning. The mean is then exact.
    std::function<std::vector<Event>(std::size_t, RandomStream)> draw = {};
};

struct RateExceeded {
    std::string setting;
    Event where;
    double value;
};

/// Candidates with heights drawn under a rate's bound, of which those under the rate itself are kept.
class Thinning {
public:
    /// `offers` is about how many candidates there will be.
    Thinning(const Rate& rate, double offers);

    void offer(const Event& candidate, double height);
    /// The count lags behind the offers by up to a batch.
    std::size_t keptSoFar() const { return kept_.size(); }
    /// In the order in which they were offered.
    std::vector<Event> finish();

private:
    void judge();

    const Rate& rate_;
    std::vector<Event> waiting_;
    std::vector<double> heights_;
    std::vector<Event> kept_;
};

using Region = std::function<bool(const Event&)>;

/// A Poisson process in the part of a box and period that the region takes in. A higher rate only adds
/// events, and an event's row is its number among all candidates.
std::vector<Event> poissonEvents(const Box& box, Interval period, const Region& region, const Rate& rate,
                                 RandomStream random, const Task& task);

/// Exactly `count` of the candidates that `propose` gives, thinned in proportion to the rate. It may give
/// none. Throws SettingError for `setting` if too few are kept.
std::vector<Event> fixedCount(std::size_t count,
                              const std::function<std::optional<Event>(RandomStream&)>& propose,
                              const Rate& rate, RandomStream random, const std::string& setting,
                              const Task& task);

/// With the count fixed, if one is given.
Realisation simulatePoisson(const Stage& stage, const Rate& rate, std::optional<std::size_t> count);

} // namespace stipple
