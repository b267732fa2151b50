#pragma once

// The margins of a kernel sum over pairs, from which its moments under shuffled times follow.

#include "core/inference/shuffle_moments.h"
#include "core/pairs/kernel_sums.h"
#include "core/pairs/partition.h"

#include <optional>

namespace stipple {

/// One margin for each lag. Returns nothing if that would take more than about a second.
std::optional<std::vector<PairMargin>> exactSpaceMargins(const Pattern& pattern, const Smoothing& space,
                                                         const Task& task);
std::optional<std::vector<PairMargin>> exactTimeMargins(const Pattern& pattern, const Smoothing& time,
                                                        const Task& task);

/// Each event's neighbours on one axis, counted in fine bins. From them the margins for any kernel and
/// bandwidth follow, nearly exactly, in a time that does not depend on the number of events. Of more than
/// 10,000 events, an even sample stands for all.
class BinnedMargins {
public:
    static BinnedMargins inSpace(const Pattern& pattern, double reach, const Task& task);
    static BinnedMargins inTime(const Pattern& pattern, double reach, const Task& task);

    /// The kernel must not reach past the bins.
    std::vector<PairMargin> operator()(const Smoothing& smoothing) const;

private:
    /// Adds the neighbours of the k-th event to a zeroed row of bins.
    using Counter = std::function<void(std::size_t k, std::vector<double>& row)>;

    BinnedMargins(Partition bins, bool atCentres, std::size_t events, std::size_t origins,
                  const std::function<Counter()>& makeCounter, const Task& task);

    Partition bins_;
    bool atCentres_;
    double events_;
    double origins_;
    /// Over the origins, the sums of the products of two bins' counts from the diagonal on, and in a last row
    /// those of the counts themselves.
    Grid sums_;
};

} // namespace stipple
