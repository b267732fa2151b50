#pragma once

#include "core/pairs/pair_loop.h"
#include "core/pairs/pair_weights.h"

namespace stipple {

/// As addPairs(), with each pair weighted by the sum of the isotropic weights of its two orders. The
/// distances must not reach beyond half the window's shorter side.
void addPairsInBox(const PairPass& pass, BoxEdges edges, std::size_t begin, std::size_t end, double* table);

} // namespace stipple
