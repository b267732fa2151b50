#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// Advises what to run instead, when a default that the command must keep is likely to mislead on this
/// pattern. It is empty otherwise, and for a setting that the user gave.
std::string adviceOn(const Analysis& analysis);

} // namespace stipple
