#pragma once

#include "core/base/task.h"
#include "core/pairs/cell_index.h"

#include <array>
#include <memory>

namespace stipple {

/// Where and when ordered pairs start: an event, or any other site.
struct Origin {
    static constexpr std::uint32_t noEvent = ~std::uint32_t(0);

    Point place;
    double time = 0;
    /// Which event it is, in order of time. An event is not its own partner.
    std::uint32_t rank = noEvent;
};

inline Origin originAt(std::span<const Event> events, std::size_t rank) {
    return {events[rank].place, events[rank].time, std::uint32_t(rank)};
}

/// A batch of pairs that is small enough for the first-level cache.
struct Partners {
    static constexpr std::size_t batchSize = 512;
    /// Candidates come in stretches of at most a batch, and each is stored before the batch is passed on.
    template <class T>
    using Column = std::array<T, 2 * batchSize + 16>;

    alignas(64) Column<double> distances{};
    /// The partner's time less the origin's.
    alignas(64) Column<double> delays{};
    /// The weights, which start at 1.
    alignas(64) Column<double> weights{};
    alignas(64) Column<std::int32_t> ranks{};
    /// The engine's working space.
    alignas(64) Column<double> scratch{};
    Origin origin;
    std::size_t count = 0;
};

/// Multiplies the weights of a batch. It may keep what it knows of an origin, and serves one thread.
using Weigher = std::function<void(Partners&)>;

/// Finds the events at wanted distances and time lags from one origin after another. Serves one thread.
class PartnerSearch {
public:
    /// The ranges include their lower ends only. The index must reach as far as the distances.
    PartnerSearch(const CellIndex& index, Interval distances, Interval lags, const Task& task)
        : index_(index), distances_(distances), lags_(lags), task_(task) {}

    void forEachBatch(const Origin& origin, const std::function<void(Partners&)>& visit);

private:
    const CellIndex& index_;
    Interval distances_;
    Interval lags_;
    const Task& task_;
    std::vector<const CellIndex::Cell*> cells_;
    std::unique_ptr<Partners> batch_ = std::make_unique<Partners>();
};

} // namespace stipple
