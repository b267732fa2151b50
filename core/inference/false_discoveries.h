#pragma once

#include <span>
#include <vector>

namespace stipple {

/// For each p-value the least false-discovery rate at which Benjamini and Hochberg's procedure rejects it.
std::vector<double> adjustedPValues(std::span<const double> pValues);

} // namespace stipple
