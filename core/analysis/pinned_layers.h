#pragma once

#include "core/analysis/tabulation.h"

namespace stipple {

/// Why the two cannot be drawn together in this layer, or nothing if they can.
std::string whyIncomparable(const Tabulation& shown, const Tabulation& pinned, std::string_view layer);

/// The result with two more layers: "pinned", that layer of the other one interpolated linearly to these
/// lags, and "minus_pinned". They have gaps beyond the pinned lags.
Tabulation comparedWith(Tabulation shown, const Tabulation& pinned, std::string_view layer);

} // namespace stipple
