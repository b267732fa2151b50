#pragma once

// What results show, in plain words that claim no more than they support.

#include "core/analysis/result.h"

namespace stipple {

/// Below this many expected pairs, the normal approximation behind a band is poor.
inline constexpr double fewPairs = 10;

/// Where the estimate leaves its pointwise band.
std::string readBand(const Result& result);

/// How the estimate compares with its Poisson value, followed by what that means.
std::string readDeparture(const Result& result, const std::string& meaning);

/// What more or fewer pairs mean under the settings' intensity.
std::string pairMeaning(const Settings& settings);

/// How much the estimate varies over the lags, followed by what that means.
std::string readFlatness(const Result& result, const std::string& meaning);

} // namespace stipple
