#pragma once

// The exact mean and variance of S = Σ aᵢⱼbᵢⱼ over all shuffles of the times, where a weighs the ordered
// pairs in space and b in time (Mantel 1967).

#include <algorithm>

namespace stipple {

/// All that the moments need of the weights on one axis.
struct PairMargin {
    /// The sum of the weights.
    double total = 0;
    /// The sum of their squares.
    double squares = 0;
    /// The sum of the squared deviations of the events' own totals from their mean. An event's total is the
    /// sum of the weights of its pairs.
    double spread = 0;

    /// For weights of 0 and 1, from the sum of the events' numbers of neighbours and that of their squares.
    static PairMargin ofCounts(double events, double sum, double sumOfSquares) {
        return {sum, sum, std::max(sumOfSquares - sum * sum / events, 0.0)};
    }

    /// The sum of squares that neither the mean nor the events' own sums explain.
    double residual(double n) const {
        return std::max(squares - total * total / (n * (n - 1)) - 2 * spread / (n - 2), 0.0);
    }
};

struct ShuffleMoments {
    double mean = 0;
    double variance = 0;
};

/// Mantel's variance is a difference of terms that nearly cancel. Split into what single events and what
/// pairs contribute, it is a sum of two terms that are never negative.
inline ShuffleMoments shuffleMoments(const PairMargin& space, const PairMargin& time, double n) {
    const double ofEvents = n > 2 ? 4 * space.spread * time.spread / ((n - 1) * (n - 2) * (n - 2)) : 0;
    const double ofPairs = n > 3 ? 2 * space.residual(n) * time.residual(n) / (n * (n - 3)) : 0;
    return {space.total * time.total / (n * (n - 1)), ofEvents + ofPairs};
}

} // namespace stipple
