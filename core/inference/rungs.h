#pragma once

#include "core/pairs/place_tree.h"

namespace stipple {

/// 1, 2, 5, 10 and so on, from the first that is at least the low end to the first that reaches the high end.
std::vector<double> roundNumbers(Interval range);

/// Delays up to the length of the period, after 0: for dates those that people say, such as 12 hours or 14
/// days.
std::vector<double> roundDelays(const Pattern& pattern);

/// Chooses the lags ("rungs") at which the multiscale test looks, from among ascending candidates. A rung has
/// at least ten pairs within it, and more than the rung before. Once there are three rungs, they end below an
/// eighth of all pairs.
class RungChooser {
public:
    explicit RungChooser(double allPairs) : allPairs_(allPairs) {}

    /// Takes the number of pairs within the next lag. Returns false if the rungs end below that lag.
    bool consider(double pairs);

    /// Which of the lags are rungs.
    const std::vector<std::size_t>& chosen() const { return chosen_; }

private:
    double allPairs_;
    double lastPairs_ = 0;
    std::size_t considered_ = 0;
    std::vector<std::size_t> chosen_;
};

} // namespace stipple
