#pragma once

#include "core/base/task.h"
#include "core/pairs/cell_index.h"
#include "core/pairs/partition.h"

namespace stipple {

struct PairPass {
    const CellIndex& index;
    const Partition& distances;
    const Partition& lags;
    const Task& task;
};

/// Adds the pairs whose earlier event is one of [begin, end) of the index to a cache-aligned table laid
/// out as pairMoments() describes. Runs on the widest vectors that the processor has.
void addPairs(const PairPass& pass, std::size_t begin, std::size_t end, double* table);

} // namespace stipple
