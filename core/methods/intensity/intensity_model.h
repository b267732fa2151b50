#pragma once

#include "core/analysis/method.h"
#include "core/geometry/pattern.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// Which variables an intensity keeps. The others are integrated out.
enum class Margin {
    Neither, ///< λ(u, s) itself
    Space,
    Time
};

/// The constant intensity √(n(n - 1))/V.
inline double evenIntensity(const Pattern& pattern) {
    const auto n = double(pattern.events().size());
    return std::sqrt(n * (n - 1)) / pattern.volume();
}

/// An intensity from one kind of source. It lives no longer than its request.
class IntensityModel {
public:
    IntensityModel() = default;
    virtual ~IntensityModel() = default;
    IntensityModel(const IntensityModel&) = delete;
    IntensityModel& operator=(const IntensityModel&) = delete;

    /// A key that differs between any two intensities with different values.
    virtual std::string key() const = 0;

    virtual std::vector<double> atEvents(Margin margin) const = 0;
    /// λ(u, s) anywhere.
    virtual std::vector<double> at(std::span<const Event> sites) const = 0;
    virtual std::vector<double> inSpace(std::span<const Point> places) const = 0;
    virtual std::vector<double> inTime(std::span<const double> times) const = 0;
    /// The least of λ(u, s) over each of the places at each of the times.
    virtual double leastOver(std::span<const Point> places, std::span<const double> times) const = 0;

    /// Its integral over the window and period, if it knows that and can draw events; otherwise 0.
    virtual double count() const { return 0; }

    /// Draws this many independent events, or none if there is no quicker way than thinning.
    virtual std::vector<Event> drawn(std::size_t /*count*/, RandomStream /*random*/) const { return {}; }

    /// Adds the settings used and any warnings, and offers the sliders' ranges. With `allMarks`, the slow
    /// bandwidth selectors are marked on the sliders too.
    virtual void describe(Outcome& outcome, bool allMarks) const = 0;
};

} // namespace stipple
