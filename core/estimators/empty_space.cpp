#include "core/estimators/empty_space.h"

#include "core/estimators/corrected_pairs.h"
#include "core/pairs/limited_sums.h"
#include "core/pairs/origin_sums.h"

#include <utility>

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

/// The product of the factors in each shell about one origin. Most shells hold none.
class Shells {
public:
    Shells(std::size_t rows, std::size_t columns)
        : products_(rows, columns, 1), used_(rows), running_(columns) {}

    void multiply(std::size_t i, std::size_t j, double factor) {
        products_(i, j) *= factor;
        used_[i] = 1;
    }

    /// Adds the products over the cylinders of the first rows and columns to the table, and empties the
    /// shells.
    void addCylinders(std::size_t rows, std::size_t columns, double* table) {
        std::ranges::fill(running_, 1);
        for (std::size_t i = 0; i < used_.size(); ++i) {
            if (std::exchange(used_[i], 0) != 0) {
                double inRow = 1;
                for (std::size_t j = 0; j < running_.size(); ++j) {
                    inRow *= std::exchange(products_(i, j), 1);
                    running_[j] *= inRow;
                }
            }
            if (i < rows) {
                double* sums = table + i * running_.size();
                std::transform(sums, sums + columns, running_.begin(), sums, std::plus{});
            }
        }
    }

private:
    Grid products_;
    std::vector<char> used_;
    std::vector<double> running_;
};

} // namespace

Grid meanCylinderProduct(const Pattern& pattern, std::span<const Origin> origins,
                         std::span<const double> factors, const std::vector<double>& r,
                         const std::vector<double>& t, const Task& task) {
    const Partition distances = shellsOf(r, pattern.distanceRounding());
    const Partition lags = shellsOf(t, pattern.timeRounding());
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
        Shells shells(r.size(), t.size());
        const Weigher multiply = [&](Partners& batch) {
            for (std::size_t k = 0; k < batch.count; ++k) {
                shells.multiply(distances.find(batch.distances[k]), lags.find(std::abs(batch.delays[k])),
                                factors[batch.ranks[k]]);
            }
        };
        for (const Origin& origin : origins.subspan(begin, end - begin)) {
            task.check();
            const LagLimit depth = depthOf(pattern, origin.place, origin.time);
            const std::size_t rows = lagsBelow(r, depth.distance);
            const std::size_t columns = lagsBelow(t, depth.time);
            if (rows > 0 && columns > 0) {
                search.forEachBatch(origin, multiply);
                shells.addCylinders(rows, columns, table);
                ++table[(r.size() + rows - 1) * t.size() + columns - 1];
            }
        }
    };
    // The second half counts the origins by the last cell in which they take part.
    Grid sums(2 * r.size(), t.size());
    sumOverOrigins({pattern.events(), origins, distances.range(), lags.range()}, work, sums,
                   "Searching the cylinders", task);
    Grid means(r.size(), t.size());
    std::vector<double> counts(t.size());
    for (std::size_t i = r.size(); i-- > 0;) {
        double inRow = 0;
        for (std::size_t j = t.size(); j-- > 0;) {
            inRow += sums(r.size() + i, j);
            counts[j] += inRow;
            means(i, j) = counts[j] > 0 ? sums(i, j) / counts[j] : undefined;
        }
    }
    return means;
}

} // namespace stipple
