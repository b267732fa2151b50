#pragma once

// What results show, in plain words that claim no more than they support.

#include "core/analysis/outcome.h"

namespace stipple {

/// Where the estimate leaves its pointwise band.
std::string readBand(const Outcome& outcome);

/// How the estimate compares with its Poisson value, followed by what that means.
std::string readDeparture(const Outcome& outcome, const std::string& meaning);

/// What more or fewer pairs mean under the settings' intensity.
std::string pairMeaning(const Settings& settings);

/// How much the estimate varies over the lags, followed by what that means.
std::string readFlatness(const Outcome& outcome, const std::string& meaning);

} // namespace stipple
