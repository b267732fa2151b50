#include "core/estimators/empty_space.h"

#include "core/estimators/corrected_pairs.h"
#include "core/pairs/limited_sums.h"
#include "core/pairs/origin_sums.h"

namespace stipple {
namespace {

/// Piece k holds what first counts at lag k.
Partition shellsOf(const std::vector<double>& lags, double rounding) {
    std::vector<double> cuts{0};
    for (const double lag : lags) {
        cuts.push_back(lag + rounding);
    }
    return {cuts, 1};
}

/// Adds the products over cylinders to the first half of the table, and counts the origin in the second.
void addProducts(const Grid& shells, std::size_t rows, std::size_t columns, double* table) {
    std::vector<double> products(columns, 1);
    for (std::size_t i = 0; i < rows; ++i) {
        double* sums = table + i * shells.columns();
        double* counts = sums + shells.values().size();
        double inRow = 1;
        for (std::size_t j = 0; j < columns; ++j) {
            inRow *= shells(i, j);
            products[j] *= inRow;
            sums[j] += products[j];
            counts[j] += 1;
        }
    }
}

} // namespace

Grid meanCylinderProduct(const Pattern& pattern, std::span<const Origin> origins,
                         std::span<const double> factors, const std::vector<double>& r,
                         const std::vector<double>& t, const Task& task) {
    const Partition distances = shellsOf(r, pattern.distanceRounding());
    const Partition lags = shellsOf(t, pattern.timeRounding());
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
        Grid shells(r.size(), t.size());
        const Weigher multiply = [&](Partners& batch) {
            for (std::size_t k = 0; k < batch.count; ++k) {
                shells(distances.find(batch.distances[k]), lags.find(std::abs(batch.delays[k]))) *=
                    factors[batch.ranks[k]];
            }
        };
        for (const Origin& origin : origins.subspan(begin, end - begin)) {
            task.check();
            const LagLimit depth = depthOf(pattern, origin.place, origin.time);
            std::ranges::fill(shells.values(), 1);
            search.forEachBatch(origin, multiply);
            addProducts(shells, lagsBelow(r, depth.distance), lagsBelow(t, depth.time), table);
        }
    };
    Grid sums(2 * r.size(), t.size());
    sumOverOrigins({pattern.events(), origins, distances.range(), lags.range()}, work, sums,
                   "Searching the cylinders", task);
    Grid means(r.size(), t.size());
    for (std::size_t i = 0; i < r.size(); ++i) {
        for (std::size_t j = 0; j < t.size(); ++j) {
            const double count = sums(r.size() + i, j);
            means(i, j) = count > 0 ? sums(i, j) / count : undefined;
        }
    }
    return means;
}

} // namespace stipple
