#pragma once

#include "core/estimators/corrected_pairs.h"

namespace stipple {

/// The mean, variance and covariances of single events' kernel sums, if all the other events are uniform.
/// Each of those adds an independent term, which is a function of its place times one of its time, so every
/// moment is a product of two integrals.
class LocalMoments {
public:
    /// Whether these moments apply to the correction, whose weights must depend only on an origin and its
    /// lags.
    static bool serves(Correction correction) {
        return correction != Correction::Translate && correction != Correction::Border &&
               correction != Correction::ModifiedBorder;
    }

    /// The pairs must outlive it.
    explicit LocalMoments(const CorrectedPairs& pairs) : pairs_(pairs) {}

    // The moments below are for a single uniform partner, at each cell.

    Grid mean(const Event& event) const;
    /// The covariance with the sum about the same or another event, either cell by cell or with one fixed
    /// cell of that sum.
    Grid covariance(const Event& event, const Event& other,
                    std::optional<std::pair<double, double>> otherLags = {}) const;

private:
    /// The mean over the window of the event's factor at r, times that of the other at its own r if there is
    /// one.
    double inSpace(Point place, double r, const Point* other = nullptr, double otherR = 0) const;
    double inTime(double time, double t, const double* other = nullptr, double otherT = 0) const;

    const CorrectedPairs& pairs_;
};

} // namespace stipple
