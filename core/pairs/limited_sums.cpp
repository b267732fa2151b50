#include "core/pairs/limited_sums.h"

#include "core/base/grid_matrix.h"
#include "core/base/parallel.h"
#include "core/base/parallel_tools.h"
#include "core/pairs/pair_loop.h"
#include "core/pairs/pair_moments.h"

namespace stipple {
namespace {

/// An origin, with the number of rows and columns of the sums at which it counts.
struct Counted {
    std::uint32_t rank;
    std::uint32_t rows;
    std::uint32_t columns;
};

/// Runs of at most `size` origins that count in equally many columns, each by falling rows.
std::vector<std::span<Counted>> chunksOf(std::vector<Counted>& origins, std::size_t size) {
    std::ranges::stable_sort(origins, std::greater{},
                             [](Counted each) { return std::pair(each.columns, each.rows); });
    std::vector<std::span<Counted>> chunks;
    for (std::size_t begin = 0, end = 0; begin < origins.size(); begin = end) {
        while (end < origins.size() && end - begin < size && origins[end].columns == origins[begin].columns) {
            ++end;
        }
        chunks.emplace_back(&origins[begin], end - begin);
    }
    return chunks;
}

} // namespace

Grid limitedSums(std::span<const Event> events, const KernelAxis& space, const KernelAxis& time,
                 const PairWeights& weights, const Task& task) {
    const Partition& distances = space.partition();
    const Partition& lags = time.partition();
    const CellIndex index(events, distances.range().high, lags.range().length(), task);
    const Grid byDistance = space.coefficients(columnsPerPiece(distances));
    const Grid byLag = time.coefficients(lags.terms());
    const std::size_t tableSize = byDistance.columns() * byLag.columns();

    std::vector<Counted> origins;
    for (std::size_t k = 0; k < index.size(); ++k) {
        task.checkAt(k);
        const LagLimit limit = weights.limits[index.rank[k]];
        const Counted origin{index.rank[k], std::uint32_t(lagsBelow(space.lags(), limit.distance)),
                             std::uint32_t(lagsBelow(time.lags(), limit.time))};
        if (origin.rows > 0 && origin.columns > 0) {
            origins.push_back(origin);
        }
    }
    const std::vector<std::span<Counted>> chunks =
        chunksOf(origins, index.size() / chunksFor(index, 6, 4 * tableSize) + 1);

    Grid sums(byDistance.rows(), byLag.rows());
    const auto fill = [&](std::size_t chunk, double* part) {
        AlignedNumbers table(tableSize);
        const Eigen::Map<RowMatrix> moments(table.data(), Eigen::Index(byLag.columns()),
                                            Eigen::Index(byDistance.columns()));
        const Eigen::Index columns = chunks[chunk].front().columns;
        Eigen::Index unread = chunks[chunk].front().rows;
        const auto readDownTo = [&](Eigen::Index rows) {
            for (; unread > rows; --unread) {
                // Only the pieces under this lag's kernel matter.
                const auto kernel = asMatrix(byDistance).row(unread - 1);
                Eigen::Index first = 0;
                Eigen::Index end = kernel.size();
                for (; first < end && kernel(first) == 0; ++first) {
                }
                for (; first < end && kernel(end - 1) == 0; --end) {
                }
                const Eigen::VectorXd inTime =
                    moments.middleCols(first, end - first) * kernel.segment(first, end - first).transpose();
                Eigen::Map<Eigen::VectorXd>(part + (unread - 1) * sums.columns(), columns) =
                    asMatrix(byLag).topRows(columns) * inTime;
            }
        };
        PartnerSearch search(index, distances.range(), lags.range(), task);
        const Weigher add = [&, weigh = weights.weigher(distances.range().high)](Partners& batch) {
            weigh(batch);
            addPartners(batch, distances, lags, table.data());
        };
        for (const Counted origin : chunks[chunk]) {
            readDownTo(origin.rows);
            search.forEachBatch(originAt(events, origin.rank), add);
        }
        readDownTo(0);
    };
    sumInOrder(sums, chunks.size(), fill, "Summing over pairs", task);
    return sums;
}

} // namespace stipple
