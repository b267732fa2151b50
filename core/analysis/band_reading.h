#pragma once

#include "core/analysis/result.h"

namespace stipple {

/// Below this many expected pairs, the normal approximation behind a band is poor.
inline constexpr double fewPairs = 10;

/// Says in plain words where the estimate leaves its pointwise band, and no more than such a band supports.
std::string readBand(const Result& result);

} // namespace stipple
