#pragma once

#include "core/base/event_values.h"
#include "core/base/lazy.h"
#include "core/pairs/kernel_axis.h"
#include "core/pairs/kernel_sums.h"
#include "core/pairs/pair_list.h"

namespace stipple {

/// A permutation of a pattern's places among its times.
struct Shuffle {
    /// For each time in order, the event whose place it has; empty if each keeps its own.
    std::vector<std::uint32_t> places;
    /// For each time in order, the factors of its event as the first and as the second of a pair.
    EventValues first = EventValues();
    EventValues second = EventValues();
};

/// kernelSums() for many shuffles of one pattern. A shuffle never moves a place, so the pairs in space and
/// their weights are listed once, and eight shuffles share each pass over the list. Any thread may call it.
class ShuffledSums {
public:
    /// The lists take up to 32 bytes for each pair. No more pairs than this are held, and if there are more,
    /// each call lists them again.
    static constexpr std::size_t usualMostPairs = 12'000'000;

    /// Whether the kernel in time is a box or a step, and the tables would be of a workable size.
    static bool suits(const Pattern& pattern, const Smoothing& space, const Smoothing& time);

    /// `inSpace` may look at places and distances alone. The pattern and the weights must outlive it.
    ShuffledSums(const Pattern& pattern, Smoothing space, Smoothing time, const PairWeights& inSpace,
                 LagWeight inTime, const Task& task, std::size_t mostPairs = usualMostPairs);
    ShuffledSums(const ShuffledSums&) = delete;
    ShuffledSums& operator=(const ShuffledSums&) = delete;
    ~ShuffledSums() = default;

    /// The sums of each shuffle, which do not depend on the other shuffles or on the threads. Factors that
    /// are the same for all of a shuffle's events are left out, as in CorrectedPairs.
    std::vector<Grid> operator()(std::span<const Shuffle> shuffles, const Task& task) const;

private:
    using Round = std::vector<std::vector<ListedPairs>>;

    static constexpr std::size_t chunksInRound = 4;

    Round listRound(std::size_t round, const Task& task) const;
    void addLanes(const Round& lists, std::span<const Shuffle> shuffles, std::span<Grid> sums,
                  const Task& task) const;

    const Pattern& pattern_;
    Smoothing space_;
    Smoothing time_;
    KernelAxis distances_;
    KernelAxis lags_;
    LagWeight inTime_;
    Grid byDistance_;
    Grid byLag_;
    PairLister lister_;
    Lazy<Round> onlyRound_;
};

} // namespace stipple
