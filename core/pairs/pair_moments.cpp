#include "core/pairs/pair_moments.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"
#include "core/geometry/sphere.h"
#include "core/pairs/box_pairs.h"
#include "core/pairs/vector_weights.h"

namespace stipple {
namespace {

/// The first and the number of the columns that a row's kernel reaches, which are few of them all.
std::pair<Eigen::Index, Eigen::Index> supportOf(const Grid& weights, std::size_t row) {
    std::size_t begin = 0;
    std::size_t end = weights.columns();
    while (begin < end && weights(row, begin) == 0) {
        ++begin;
    }
    while (begin < end && weights(row, end - 1) == 0) {
        --end;
    }
    return {begin, end - begin};
}

/// Events on a sphere as seen from above a pole. No two are farther apart in this view, so a flat search
/// finds all near pairs.
struct PolarView {
    PolarView(std::span<const Event> onSphere, double radius, const Task& task)
        : events(radius > 0 ? onSphere.size() : 0), heights(events.size()) {
        for (std::size_t k = 0; k < events.size(); ++k) {
            task.checkAt(k);
            const Direction direction = Direction::to(onSphere[k].place);
            events[k] = {radius * Point{direction.x, direction.y}, onSphere[k].time};
            heights[k] = radius * direction.z;
        }
    }

    std::vector<Event> events;
    std::vector<double> heights;
};

} // namespace

std::size_t chunksFor(const CellIndex& index, double workPerPair, std::size_t tableSize) {
    const double workPerChunk = std::max(4e6, 64 * double(tableSize));
    const double work = index.candidatePairs() * workPerPair;
    // Work that takes hours is cut into more chunks, to suit many processes and checkpoints.
    const double most = std::max(512.0, work / 1e10);
    return std::size_t(std::clamp(work / workPerChunk, 1.0, std::min(most, double(index.size()))));
}

Grid pairMoments(std::span<const Event> events, const Partition& distances, const Partition& lags,
                 const PairWeights& weights, const Task& task) {
    Grid moments(lags.size() * lags.terms(), distances.size() * columnsPerPiece(distances));
    if (events.size() < 2) {
        return moments;
    }
    const bool onSphere = weights.sphereRadius > 0;
    const PolarView view(events, weights.sphereRadius, task);
    events = onSphere ? view.events : events;
    const CellIndex index(events, distances.range().high, lags.range().length(), task);
    const bool weighted = onSphere || !weights.factors.empty();
    const std::size_t chunks =
        chunksFor(index, distances.terms() * lags.terms() + (weighted ? 6 : 0), moments.values().size());
    const auto fill = [&](std::size_t chunk, double* table) {
        const std::size_t begin = index.size() * chunk / chunks;
        const std::size_t end = index.size() * (chunk + 1) / chunks;
        if (!weighted) {
            addPairs({index, distances, lags, task}, begin, end, table);
            return;
        }
        if (weights.box && distances.range().high <= weights.box->window.shorterSide() / 2) {
            addPairsInBox({index, distances, lags, task}, *weights.box, begin, end, table);
            return;
        }
        PartnerSearch search(index, {onSphere ? 0 : distances.range().low, distances.range().high},
                             lags.range(), task);
        const Weigher add = [&, weigh = weights.weigher(distances.range().high)](Partners& batch) {
            if (onSphere) {
                measureArcs(batch, view.heights, weights.sphereRadius, distances.range());
            }
            weigh(batch);
            addPartners(batch, distances, lags, table);
        };
        for (std::size_t k = begin; k < end; ++k) {
            search.forEachBatch(originAt(events, index.rank[k]), add);
        }
    };
    sumInOrder(moments, chunks, fill, "Summing over pairs", task);
    if (!weighted) {
        asMatrix(moments) *= 2; // each pair was met in one order only
    }
    return moments;
}

Grid weighMoments(const Grid& moments, const Grid& distanceWeights, const Grid& lagWeights) {
    Grid sums(distanceWeights.rows(), lagWeights.rows());
    RowMatrix byLag(lagWeights.rows(), moments.columns());
    for (Eigen::Index j = 0; j < byLag.rows(); ++j) {
        const auto [first, count] = supportOf(lagWeights, j);
        byLag.row(j).noalias() =
            asMatrix(lagWeights).row(j).segment(first, count) * asMatrix(moments).middleRows(first, count);
    }
    for (Eigen::Index i = 0; i < Eigen::Index(sums.rows()); ++i) {
        const auto [first, count] = supportOf(distanceWeights, i);
        asMatrix(sums).row(i).noalias() = asMatrix(distanceWeights).row(i).segment(first, count) *
                                          byLag.middleCols(first, count).transpose();
    }
    return sums;
}

} // namespace stipple
