#pragma once

// Intensities that the user supplies. Each throws SettingError or DataError if it cannot be had.

#include "core/methods/intensity/intensity_model.h"

#include <memory>

namespace stipple {

std::unique_ptr<IntensityModel> constantIntensity(const Request& request, double value);

/// Known at the events only, so it has no margins.
std::unique_ptr<IntensityModel> columnIntensity(const Request& request, const std::string& column);

std::unique_ptr<IntensityModel> formulaIntensity(const Request& request, const std::string& formula);

/// In proportion to the density of the pattern's population, and steady in time.
std::unique_ptr<IntensityModel> populationIntensity(const Request& request);

/// The rate of a regression, or the background of a model of triggering, as FitReference names it. It is
/// fitted to the first pattern in this window and period that asks for it, and is then reused for the
/// patterns that are simulated like that one.
std::unique_ptr<IntensityModel> intensityOfFit(const Request& request, const std::string& reference);

/// Its bands share the period equally. Where it has no value the intensity is zero.
std::unique_ptr<IntensityModel> rasterIntensity(const Request& request, const std::string& path);

} // namespace stipple
