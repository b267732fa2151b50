#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// What to run instead, where a default that a command must keep is likely to mislead on this pattern. A
/// setting that was given gets no advice.
std::vector<std::string> adviceOn(const Analysis& analysis);

} // namespace stipple
