#pragma once

#include "core/pairs/partners.h"

#include <cmath>
#include <optional>

namespace stipple {

/// An event's pairs count only at lags r and t below these.
struct LagLimit {
    double distance = HUGE_VAL;
    double time = HUGE_VAL;
};

/// A rectangular window, and the period if pairs are weighted in time too.
struct BoxEdges {
    Box window;
    Interval period{-HUGE_VAL, HUGE_VAL};
};

/// What each ordered pair counts for. By default every pair counts once.
struct PairWeights {
    /// Each factor makes a weigher for pairs up to a distance. They are applied in this order.
    std::vector<std::function<Weigher(double reach)>> factors;
    /// For each event in order of time; empty for none.
    std::vector<LagLimit> limits;
    /// Set if the factors are just the isotropic weights in this box, and need only six digits. Both orders
    /// of a pair can then be weighed at once.
    std::optional<BoxEdges> box;
    /// Above 0, places are longitudes and latitudes, and distances run along great circles. No factor may
    /// then look at places, and there are no limits.
    double sphereRadius = 0;

    /// Each pair counts once, at its distance in the pattern's geometry.
    static PairWeights plain(const Pattern& pattern) {
        PairWeights weights;
        weights.sphereRadius = pattern.sphereRadius();
        return weights;
    }

    /// All the factors in one.
    Weigher weigher(double reach) const {
        std::vector<Weigher> steps;
        steps.reserve(factors.size());
        for (const auto& factor : factors) {
            steps.push_back(factor(reach));
        }
        return [steps = std::move(steps)](Partners& batch) {
            for (const Weigher& step : steps) {
                step(batch);
            }
        };
    }

    /// For a weigher that keeps nothing between batches.
    void add(Weigher factor) {
        factors.emplace_back([factor = std::move(factor)](double /*reach*/) { return factor; });
    }
};

} // namespace stipple
