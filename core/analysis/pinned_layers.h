#pragma once

#include "core/analysis/tabulation.h"

namespace stipple {

/// Why the two cannot be drawn together in this layer, or nothing if they can.
std::string whyIncomparable(const Tabulation& shown, const Tabulation& pinned, std::string_view layer);

/// The result with two more layers: "pinned", which is the pinned result's layer interpolated linearly to
/// these lags, and "minus_pinned". Both have gaps beyond the pinned result's lags.
Tabulation comparedWith(Tabulation shown, const Tabulation& pinned, std::string_view layer);

} // namespace stipple
