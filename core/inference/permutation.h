#pragma once

#include "core/geometry/pattern.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// A uniformly random permutation of the numbers below the count.
std::vector<std::uint32_t> randomOrder(std::size_t count, RandomStream random);

/// The same times in the same order, with the places permuted among them. Rows stay with their places.
std::vector<Event> withTimesShuffled(std::span<const Event> events, RandomStream random);

/// The share of all values that are at least the observed one, itself included. Those that differ from it by
/// rounding alone count.
double upperPValue(double observed, std::span<const double> simulated);

} // namespace stipple
