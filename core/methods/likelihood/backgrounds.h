#pragma once

#include "core/analysis/request.h"
#include "core/inference/likelihood/trigger_likelihood.h"
#include "core/methods/likelihood/separable_rate.h"

namespace stipple {

// The rate of the events that no other event gives rise to.

struct Background {
    BackgroundShape shape;
    /// The rate's count is the integral of the background's shape.
    SeparableRate rate;
    /// How many parameters its shape has, for the AIC; NaN for a kernel estimate.
    double parameters = 0;
};

/// Makes a background from each event's chance of being a background event. It may keep the catalogue and the
/// request.
using BackgroundEstimator = std::function<Background(const std::vector<double>& chances)>;

// Each of the backgrounds below, except the last, has a mean of 1 over the window and period.

BackgroundEstimator constantBackground(const Request& request, const Catalogue& catalogue);

/// With the terms that the request asks for.
BackgroundEstimator regressionBackground(const Request& request, const Catalogue& catalogue,
                                         std::vector<std::string>& warnings);

/// A map times a curve in time, so that neither towns nor seasons pass for triggering. The map is a
/// KernelMixture.
BackgroundEstimator smoothBackground(const Request& request, const Catalogue& catalogue,
                                     const BoundaryAngles& angles, double leastSigma);

/// Three times the spacing that evenly spread events would have.
double widestEtasSigma(const Request& request, const Catalogue& catalogue);

/// Chooses the least kernel width for etasBackground(), no wider than widestEtasSigma(). It is the width with
/// which the background events at other times best predict each one's place. Narrower kernels would take late
/// aftershocks for background.
double likeliestEtasSigma(const Request& request, const Catalogue& catalogue, const BoundaryAngles& angles,
                          const std::vector<double>& chances);

/// The background of Zhuang, Ogata and Vere-Jones (2002), which is constant in time.
BackgroundEstimator etasBackground(const Request& request, const Catalogue& catalogue,
                                   const BoundaryAngles& angles, double leastSigma);

} // namespace stipple
