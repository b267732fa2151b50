#pragma once

#include "core/pairs/pair_weights.h"
#include "core/pairs/partition.h"
#include "core/pairs/shuffle_loop.h"

namespace stipple {

/// Lists the unordered pairs of places by the piece of their distance, a chunk at a time. Places have the
/// slots of the index as their numbers.
class PairLister {
public:
    /// The weights may look at places and distances alone. The arguments must outlive it.
    PairLister(std::span<const Event> events, const Partition& distances, const PairWeights& weights,
               std::size_t pairsInChunk, const Task& task);

    std::size_t chunks() const { return ends_.size(); }
    std::uint32_t slotOf(std::size_t rank) const { return slots_[rank]; }
    /// One list for each piece.
    std::vector<ListedPairs> listed(std::size_t chunk, const Task& task) const;

private:
    struct Entry {
        std::uint32_t slot;
        double distance;
        double there;
        double back;
    };

    std::uint32_t rankAt(std::size_t slot) const { return index_.rank[slot]; }

    /// The pairs that begin at these slots, in their order.
    std::vector<Entry> weighed(std::size_t begin, std::size_t end, const Task& task) const;

    /// Calls visit(slot, batch) with the weighed partners of each of some slots that `wanted` gives for it.
    /// Each run of slots, taken in order, has its own copy of the visitor.
    template <class Wanted, class Visit>
    void forEachBatch(std::size_t begin, std::size_t end, const Wanted& wanted, const Visit& visitor,
                      const Task& task) const;

    /// The places, as events that all have the same time.
    std::vector<Event> places_;
    const Partition& distances_;
    const PairWeights& weights_;
    CellIndex index_;
    std::vector<std::uint32_t> slots_;
    /// For each slot, how many pairs begin before it, and the last slot that it is paired with.
    std::vector<std::size_t> pairsBefore_;
    std::vector<std::uint32_t> lastPartner_;
    /// The slot after each chunk's last.
    std::vector<std::size_t> ends_;
};

} // namespace stipple
