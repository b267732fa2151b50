#pragma once

#include "core/io/columns/time_scores.h"

namespace stipple {

/// The candidates, best first and ending with the one without times, after each has been tried on the sample.
/// Of those that give the same times, only the most precise is kept. None uses a column that is `taken`.
std::vector<TimeCandidate> timeCandidates(const TableProfile& profile, const std::vector<std::size_t>& taken);

} // namespace stipple
