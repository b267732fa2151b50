#pragma once

#include "core/base/grid.h"
#include "core/pairs/pair_weights.h"
#include "core/pairs/partition.h"

namespace stipple {

/// The columns that one piece of the distance axis takes up: its terms, padded to whole vectors of four.
inline std::size_t columnsPerPiece(const Partition& distances) {
    return distances.terms() == 1 ? 1 : std::size_t(distances.terms() + 3) / 4 * 4;
}

/// The pair engine. For each piece of time lag and piece of distance it sums w·p^a·q^b over the ordered
/// pairs there, where p and q are a pair's positions within the two pieces. The sum is in row
/// (time piece)·terms + a and column (distance piece)·columnsPerPiece + b. The weights' limits play no part.
///
/// The events must be in order of time. The result is the same, bit for bit, on any number of threads.
Grid pairMoments(std::span<const Event> events, const Partition& distances, const Partition& lags,
                 const PairWeights& weights, const Task& task);

/// Into how many chunks to cut a pass, if each has a table of this size to clear and add.
std::size_t chunksFor(const CellIndex& index, double workPerPair, std::size_t tableSize);

/// Turns moments into a surface, given for each r a row of weights on the moments' columns, and for each
/// t a row of weights on their rows.
Grid weighMoments(const Grid& moments, const Grid& distanceWeights, const Grid& lagWeights);

} // namespace stipple
