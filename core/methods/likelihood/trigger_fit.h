#pragma once

#include "core/methods/likelihood/backgrounds.h"
#include "core/methods/likelihood/fitted_events.h"

namespace stipple {

enum class TriggerModel { Hawkes, Etas };

/// A model of triggering at the maximum of its likelihood.
struct TriggerFit {
    FittedEvents events;
    TriggerParameters parameters = {};
    ParameterBounds bounds = {};
    Maximum maximum = {};
    /// The covariance of the parameters as the optimiser has them, given the background's shape.
    Eigen::MatrixXd covariance = {};
    /// The background, including its fitted factor.
    SeparableRate background = {};
    /// The number of parameters of the background's shape; NaN for a kernel estimate.
    double backgroundParameters = 0;

    // For each event of the catalogue, its chance of being background.
    std::vector<double> chances = {};
    /// Each event's likeliest parent; the event itself if it has no earlier one within reach.
    std::vector<std::uint32_t> parents = {};
    /// Each event's mean number of offspring in the window, whenever they come.
    std::vector<double> offspring = {};

    TriggerKernel kernel() const { return parameters.kernelAt(maximum.at); }
};

/// The parameters on which the fit depends.
std::vector<Parameter> triggerParameters(TriggerModel model);

/// Alternates between the parameters and the background until both settle. It is remembered in the request's
/// cache. Throws SettingError, DataError and Cancelled.
std::shared_ptr<const TriggerFit> fitTriggering(const Request& request, TriggerModel model);

} // namespace stipple
