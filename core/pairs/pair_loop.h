#pragma once

// The engine's vector code. Each function runs on the widest vectors that the processor has.

#include "core/pairs/partition.h"
#include "core/pairs/partners.h"

namespace stipple {

struct PairPass {
    const CellIndex& index;
    const Partition& distances;
    const Partition& lags;
    const Task& task;
};

/// Adds the pairs whose earlier event is one of [begin, end) of the index to a cache-aligned table laid
/// out as pairMoments() describes.
void addPairs(const PairPass& pass, std::size_t begin, std::size_t end, double* table);

/// Appends those events of [begin, end) of the index that are at a wanted distance from the batch's origin,
/// and at least `shortestLag` before or after it. The batch can be read once finishPartners() has been
/// called.
void collectPartners(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                     double shortestLag, Partners& batch);
void finishPartners(Partners& batch);

/// Appends the offsets from the origin, whose place is in the index's coordinates, for weighInBox().
void collectOffsets(const CellIndex& index, std::size_t begin, std::size_t end, Interval distances,
                    Partners& batch);

/// Adds the batch's weighted moments to such a table, and uses the batch up.
void addPartners(Partners& batch, const Partition& distances, const Partition& lags, double* table);

} // namespace stipple
