#include "core/pairs/pair_moments.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"
#include "core/pairs/pair_loop.h"

namespace stipple {

Grid pairMoments(std::span<const Event> events, const Partition& distances, const Partition& lags,
                 const Task& task) {
    Grid moments(lags.size() * lags.terms(), distances.size() * columnsPerPiece(distances));
    if (events.size() < 2) {
        return moments;
    }
    const CellIndex index(events, distances.range().high, lags.range().length());

    // Each chunk has a table to clear and add, so it must bring enough pairs to pay for that.
    const double work = index.candidatePairs() * distances.terms() * lags.terms();
    const double workPerChunk = std::max(4e6, 64 * double(moments.values().size()));
    const auto chunks =
        std::size_t(std::clamp(work / workPerChunk, 1.0, std::min(512.0, double(events.size()))));
    const auto fill = [&](std::size_t chunk, double* table) {
        addPairs({index, distances, lags, task}, index.size() * chunk / chunks,
                 index.size() * (chunk + 1) / chunks, table);
    };
    sumInOrder(moments, chunks, fill, "Summing over pairs", task);
    return moments;
}

Grid weighMoments(const Grid& moments, const Grid& distanceWeights, const Grid& lagWeights) {
    Grid sums(distanceWeights.rows(), lagWeights.rows());
    const RowMatrix byLag = asMatrix(lagWeights) * asMatrix(moments);
    asMatrix(sums) = (2 * asMatrix(distanceWeights) * byLag.transpose()).cwiseMax(0.0);
    return sums;
}

} // namespace stipple
