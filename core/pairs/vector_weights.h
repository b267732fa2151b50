#pragma once

// The steps of weighing pairs that take most of the time, in vector code.

#include "core/pairs/pair_weights.h"

namespace stipple {

/// Sets each weight from a table whose nodes crowd towards the start of the range as RadialNodes do, by
/// linear interpolation. Shorter distances get the first value. Returns whether any weight came out as NaN.
bool setWeightsByTable(Partners& batch, Interval range, std::span<const double> table);

/// Turns a batch from collectOffsets() into distances, with the isotropic weights of both orders added. The
/// box is in the origin's coordinates.
void weighInBox(Partners& batch, const BoxEdges& edges);

/// Turns distances in the plane of the equator into arcs, given each event's height over it. Pairs beyond the
/// range get no weight.
void measureArcs(Partners& batch, std::span<const double> heights, double radius, Interval range);

/// Doubles the weights of the pairs whose time lag is longer than this.
void doubleWeightsBeyond(Partners& batch, double lag);

/// Multiplies each weight by its partner's factor and by the origin's.
void multiplyWeights(Partners& batch, std::span<const double> byRank, double originFactor);

/// Σ weight·exp(-d²/2σ²).
double gaussianSum(const Partners& batch, double sigma);

} // namespace stipple
