#pragma once

#include "core/base/lazy.h"
#include "core/estimators/plug_in.h"
#include "core/geometry/circle_covariance.h"
#include "core/geometry/set_covariance.h"
#include "core/pairs/pair_histogram.h"

namespace stipple {

/// A pattern, and the work on it that every statistic and setting can share, each part done when first
/// needed. Safe to use from several threads.
class Study {
public:
    /// Throws DataError if fewer than two events are inside the window and period.
    explicit Study(Pattern pattern);

    const Pattern& pattern() const { return pattern_; }

    const PlugIn& plugIn(const Task& task = {}) const;
    const SetCovariance& setCovariance(const Task& task = {}) const;
    const CircleCovariance& circleCovariance(const Task& task = {}) const;

    /// Bins the pairs out to these lags, unless that has been done.
    void prepareHistogram(double distanceReach, double timeReach, const Task& task = {}) const;
    /// Null unless one has been prepared that reaches so far.
    std::shared_ptr<const PairHistogram> histogram(double distanceReach, double timeReach) const;

private:
    Pattern pattern_;
    Lazy<PlugIn> plugIn_;
    Lazy<SetCovariance> setCovariance_;
    Lazy<CircleCovariance> circleCovariance_;
    mutable std::mutex histogramMutex_;
    mutable std::shared_ptr<const PairHistogram> histogram_;
};

} // namespace stipple
