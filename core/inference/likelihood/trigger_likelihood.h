#pragma once

#include "core/geometry/boundary_angles.h"
#include "core/inference/likelihood/maximise.h"
#include "core/inference/likelihood/trigger_sums.h"

namespace stipple {

/// The events that a model of triggering is fitted to, with those that came before the period or outside the
/// window.
struct Catalogue {
    /// In order of time.
    std::vector<Event> events;
    /// The magnitudes less the threshold; zeros for a model without magnitudes.
    std::vector<double> magnitudes;
    /// Whether each is in the window and period. The others are only parents.
    std::vector<bool> counted;
    Interval period;
};

/// The parameters as they are searched: the logarithms of those that are positive, and of each exponent
/// less 1.
struct TriggerParameters {
    enum Name {
        LogBackground,
        LogProductivity,
        Alpha,
        LogDelayScale,
        LogDelayExponent,
        LogSpaceScale,
        LogSpaceExponent,
        Gamma,
        Count
    };

    bool powerInTime = false;
    bool powerInSpace = false;

    TriggerKernel kernelAt(const Eigen::VectorXd& at) const {
        return {std::exp(at[LogProductivity]),
                {std::exp(at[LogDelayScale]), powerInTime, 1 + std::exp(at[LogDelayExponent])},
                {std::exp(at[LogSpaceScale]), powerInSpace, 1 + std::exp(at[LogSpaceExponent])},
                at[Alpha],
                at[Gamma]};
    }
};

/// The background rate, up to its constant factor.
struct BackgroundShape {
    std::vector<double> atEvents;
    /// Its integral over the window and period.
    double integral = 0;
};

/// Σ ln λ over the counted events, less the integral of λ over the window and period.
class TriggerLikelihood {
public:
    /// The catalogue must outlive it.
    TriggerLikelihood(const Catalogue& catalogue, const Window& window, TriggerParameters parameters,
                      const Task& task);

    const BoundaryAngles& angles() const { return angles_; }
    const TriggerSums& sums() const { return sums_; }

    /// The log-likelihood with its exact gradient. `triggered`, unless it is null, receives the rate that
    /// earlier events give each event, counted or not.
    Slope operator()(const Eigen::VectorXd& at, const BackgroundShape& background,
                     std::vector<double>* triggered = nullptr) const;

    /// For each event, its mean number of offspring in the window, whenever they come.
    std::vector<double> offspringInWindow(const TriggerKernel& kernel) const;

private:
    TriggerKernel::Law::Share shareInWindow(const TriggerKernel& kernel, std::size_t event) const;
    void subtractOffspring(const TriggerKernel& kernel, Slope& slope) const;

    const Catalogue& catalogue_;
    TriggerParameters parameters_;
    Task task_;
    BoundaryAngles angles_;
    TriggerSums sums_;
};

} // namespace stipple
