#pragma once

// Whether the places alone, and the times alone, are uneven.

#include "core/analysis/parts.h"

namespace stipple {

// The verdict of each is "even" or "uneven".
Verdicts::Item evennessOfPlaces(const Pattern& pattern);
Verdicts::Item evennessOfTimes(const Pattern& pattern);

/// Whether either is uneven, so that a comparison with uniform events says little.
bool isUneven(const Pattern& pattern);

} // namespace stipple
