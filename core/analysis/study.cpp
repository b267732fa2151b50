#include "core/analysis/study.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {

Study::Study(Pattern pattern) : pattern_(std::move(pattern)) {
    const std::size_t inside = pattern_.events().size();
    if (inside < 2) {
        throw DataError("Only " + std::to_string(inside) + " of " +
                        countText(inside + pattern_.outside().size(), "event") +
                        " lie in the window and period, and at least two must. Check that the window has the "
                        "events' coordinates and that the period covers their times.");
    }
}

const PlugIn& Study::plugIn(const Task& task) const {
    return plugIn_.get([&] { return PlugIn(pattern_, task); });
}

const SetCovariance& Study::setCovariance(const Task& task) const {
    return setCovariance_.get([&] { return SetCovariance(pattern_.window(), task); });
}

const CircleCovariance& Study::circleCovariance(const Task& task) const {
    return circleCovariance_.get([&] { return CircleCovariance(pattern_.window(), task); });
}

void Study::prepareHistogram(double distanceReach, double timeReach, const Task& task) const {
    // One that reaches much too far has bins too coarse for these lags.
    if (histogram(distanceReach, timeReach) && !histogram(2 * distanceReach, 0) &&
        !histogram(0, 2 * timeReach + 2 * pattern_.timeStep())) {
        return;
    }
    auto made = std::make_shared<const PairHistogram>(pattern_, distanceReach, timeReach, task);
    const std::scoped_lock lock(histogramMutex_);
    histogram_ = std::move(made);
}

std::shared_ptr<const PairHistogram> Study::histogram(double distanceReach, double timeReach) const {
    const std::scoped_lock lock(histogramMutex_);
    return histogram_ && histogram_->covers(distanceReach, timeReach) ? histogram_ : nullptr;
}

} // namespace stipple
