#pragma once

#include "core/base/grid.h"
#include "core/pairs/partners.h"

namespace stipple {

/// The events, in order of time, that are wanted around each of some origins.
struct OriginPass {
    std::span<const Event> events;
    std::span<const Origin> origins;
    Interval distances;
    Interval lags;
    /// An index of the events that suits these distances and lags. If it is null, one is made.
    const CellIndex* index = nullptr;
};

/// Given a search, the origins [begin, end) and a zeroed table.
using OriginWork = std::function<void(PartnerSearch&, std::size_t begin, std::size_t end, double* table)>;

/// For statistics that are not plain sums over pairs. Shares the origins out among threads, and adds the
/// tables to `total` in an order that does not depend on them.
void sumOverOrigins(const OriginPass& pass, const OriginWork& work, Grid& total, std::string_view stage,
                    const Task& task);

std::vector<Origin> originsOf(std::span<const Event> events);

} // namespace stipple
