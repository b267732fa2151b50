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
        : products_(rows, columns, 1), firstUsed_(rows, columns), running_(columns) {}

    void multiply(std::size_t i, std::size_t j, double factor) {
        products_(i, j) *= factor;
        firstUsed_[i] = std::min(firstUsed_[i], j);
    }

    /// For the cylinders of the first rows and columns, adds to the table the drop in each one's product
    /// since the row before, and subtracts the total again in row `rows`. No other shells may have been
    /// multiplied. It leaves the shells empty.
    void addLosses(std::size_t rows, std::size_t columns, double* table) {
        const std::size_t width = running_.size();
        std::ranges::fill(running_, 1);
        for (std::size_t i = 0; i < rows; ++i) {
            double inRow = 1;
            for (std::size_t j = std::exchange(firstUsed_[i], width); j < columns; ++j) {
                inRow *= std::exchange(products_(i, j), 1);
                table[i * width + j] += running_[j] - running_[j] * inRow;
                running_[j] *= inRow;
            }
        }
        for (std::size_t j = 0; j < columns && rows < firstUsed_.size(); ++j) {
            table[rows * width + j] -= 1 - running_[j];
        }
    }

private:
    Grid products_;
    std::vector<std::size_t> firstUsed_;
    std::vector<double> running_;
};

} // namespace

CylinderProducts::CylinderProducts(const Pattern& pattern, std::vector<double> factors, std::vector<double> r,
                                   std::vector<double> t, const Task& task)
    : pattern_(pattern), factors_(std::move(factors)), r_(std::move(r)), t_(std::move(t)),
      distances_(shellsOf(r_, pattern.distanceRounding())), lags_(shellsOf(t_, pattern.timeRounding())),
      index_(pattern.events(), distances_.range().high, lags_.range().length(), task) {}

Grid CylinderProducts::meanAbout(std::span<const Origin> origins, const Task& task) const {
    const auto work = [&](PartnerSearch& search, std::size_t begin, std::size_t end, double* table) {
        Shells shells(r_.size(), t_.size());
        std::size_t rows = 0;
        std::size_t columns = 0;
        const Weigher multiply = [&](Partners& batch) {
            for (std::size_t k = 0; k < batch.count; ++k) {
                const std::size_t i = distances_.find(batch.distances[k]);
                const std::size_t j = lags_.find(std::abs(batch.delays[k]));
                if (i < rows && j < columns) {
                    shells.multiply(i, j, factors_[batch.ranks[k]]);
                }
            }
        };
        Point measured{undefined, undefined};
        for (const Origin& origin : origins.subspan(begin, end - begin)) {
            task.check();
            if (std::exchange(measured, origin.place) != origin.place) {
                rows = lagsBelow(r_, depthInSpace(pattern_, origin.place));
            }
            columns = lagsBelow(t_, depthInTime(pattern_, origin.time));
            if (rows > 0 && columns > 0) {
                search.forEachBatch(origin, multiply);
                shells.addLosses(rows, columns, table);
                ++table[(r_.size() + rows - 1) * t_.size() + columns - 1];
            }
        }
    };
    // The second half counts the origins by the last cell in which they take part.
    Grid sums(2 * r_.size(), t_.size());
    sumOverOrigins({pattern_.events(), origins, distances_.range(), lags_.range(), &index_}, work, sums,
                   "Searching the cylinders", task);
    for (std::size_t cell = t_.size(); cell < r_.size() * t_.size(); ++cell) {
        sums.values()[cell] += sums.values()[cell - t_.size()];
    }
    Grid means(r_.size(), t_.size());
    std::vector<double> counts(t_.size());
    for (std::size_t i = r_.size(); i-- > 0;) {
        double inRow = 0;
        for (std::size_t j = t_.size(); j-- > 0;) {
            inRow += sums(r_.size() + i, j);
            counts[j] += inRow;
            // Rounding may leave a tiny remainder where the product is zero.
            const double mean = counts[j] > 0 ? (counts[j] - sums(i, j)) / counts[j] : undefined;
            means(i, j) = mean < 1e-12 ? 0 : mean;
        }
    }
    return means;
}

} // namespace stipple
