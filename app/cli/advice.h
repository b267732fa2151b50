#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// What to run instead, where a default that a command must keep is likely to mislead on this pattern.
/// Otherwise it is empty. A setting that was given gets no advice.
std::string adviceOn(const Analysis& analysis);

} // namespace stipple
