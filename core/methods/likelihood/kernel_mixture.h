#pragma once

#include "core/estimators/adaptive_kernels.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// A density of the places of weighted events that mixes kernel estimates of several widths, in the shares
/// that best predict each from the others. A single width would miss either addresses or regions, and a fit
/// would take what it misses for triggering.
class KernelMixture {
public:
    struct Fit {
        /// The density at each event, from events at other times alone, so that its own family does not
        /// count.
        std::vector<double> atEvents;
        /// The density by the adaptive kernels alone, which suits maps and weights.
        std::function<std::vector<double>(std::span<const Point>)> broadly;
        /// From the whole mixture.
        std::function<Point(RandomStream&)> draw;
    };

    /// The events are in order of time, and the angles are those of their places. Other times are more than
    /// `gap` away.
    /// No kernel is narrower than `leastSigma`.
    KernelMixture(std::vector<Event> events, double gap, const Window& window, const BoundaryAngles& angles,
                  double leastSigma);

    /// Events outside the window must have no weight.
    Fit fit(const std::vector<double>& weights, const Task& task) const;

    /// A width for the narrowest kernels that suits these places.
    static double finestSigma(std::span<const Point> places);

private:
    struct Parts;
    std::shared_ptr<const Parts> parts_;
};

} // namespace stipple
