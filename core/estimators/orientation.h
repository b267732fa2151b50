#pragma once

#include "core/estimators/corrected_pairs.h"

namespace stipple {

/// The weighted pairs whose undirected angle falls in each of the equal sectors of a half turn; an
/// angle on a border belongs to the lower one. It takes the pairs with r₁ < d ≤ r₂ and t₁ ≤ τ ≤ t₂, where r₂
/// and t₂ are the single lags of `pairs`.
Grid sectorSums(const CorrectedPairs& pairs, double r1, double t1, std::size_t sectors);

} // namespace stipple
