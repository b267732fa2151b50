#pragma once

// Bandwidths for kernel estimates of intensity.

#include "core/estimators/kernel_intensity.h"
#include "core/geometry/window_tables.h"

namespace stipple {

/// The bandwidth of a bump that spreads as a Gaussian of this standard deviation does, in 1 or 2 dimensions.
double bandwidthLike(double sigma, BumpShape shape, int dimensions);

/// Scott's rule, as a Gaussian's standard deviation. In the plane it takes the geometric mean of the two
/// axes.
double scottSigma(std::span<const double> values);
double scottSigma(std::span<const Point> places);

/// Diggle's mean-square-error criterion in the form of Berman and Diggle, as a Gaussian's standard deviation.
double diggleSigma(const Pattern& pattern, const WindowTables& tables, const Task& task = {});

/// The bandwidth in the range at which the events are likeliest, each under the estimate from the others.
double likeliestBandwidth(Interval range, const std::function<KernelIntensity(double)>& estimateWith,
                          const Task& task = {});

} // namespace stipple
