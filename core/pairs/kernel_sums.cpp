#include "core/pairs/kernel_sums.h"

#include "core/pairs/pair_moments.h"

#include <Eigen/LU>

#include <numbers>

namespace stipple {
namespace {

/// On a piece one bandwidth wide, this many terms fit the Gaussian to 1e-11 of its peak.
constexpr int gaussianTerms = 12;

/// More values than this in one table, and the lags are done in blocks.
constexpr std::size_t largestTable = 1 << 20;

/// One axis, cut so that each lag's kernel is a single polynomial on every piece.
class KernelAxis {
public:
    /// Only the box jumps at the ends of its support, so only there do ties need room for rounding.
    KernelAxis(const Kernel& kernel, std::span<const double> lags, double rounding)
        : kernel_(kernel), lags_(lags), rounding_(rounding),
          reach_(kernel.reach() + (kernel.isBox() ? rounding : 0)),
          partition_(repeats() ? repeatingCuts() : listedCuts()) {}

    const Partition& partition() const { return partition_; }
    std::size_t lagCount() const { return lags_.size(); }
    std::size_t termCount() const { return partition_.size() * terms(); }

    KernelAxis part(std::size_t first, std::size_t count) const {
        return {kernel_, lags_.subspan(first, count), rounding_};
    }

    /// For each lag, the coefficients of its kernel on each piece, `stride` apart.
    Grid coefficients(std::size_t stride) const {
        // Interpolation at Chebyshev's nodes: exact for a polynomial, near the best fit for the Gaussian.
        Eigen::VectorXd nodes(terms());
        Eigen::MatrixXd powers(terms(), terms());
        for (int k = 0; k < terms(); ++k) {
            nodes(k) = std::cos(std::numbers::pi * (k + 0.5) / terms());
            for (int power = 0; power < terms(); ++power) {
                powers(k, power) = std::pow(nodes(k), power);
            }
        }
        const Eigen::PartialPivLU<Eigen::MatrixXd> solver(powers);

        Grid weights(lags_.size(), partition_.size() * stride);
        Eigen::VectorXd values(terms());
        for (std::size_t lag = 0; lag < lags_.size(); ++lag) {
            for (std::size_t k = 0; k < partition_.size(); ++k) {
                const Interval piece = partition_.piece(k);
                const double centre = piece.centre() - lags_[lag];
                if (std::abs(centre) > reach_) {
                    continue;
                }
                for (int node = 0; node < terms(); ++node) {
                    values(node) = kernel_(kernel_.isBox() ? 0 : centre + nodes(node) * piece.length() / 2);
                }
                Eigen::Map<Eigen::VectorXd>(&weights(lag, k * stride), terms()) = solver.solve(values);
            }
        }
        return weights;
    }

private:
    int terms() const { return kernel_.isGaussian() ? gaussianTerms : kernel_.order() + 1; }
    double spacing() const { return (lags_.back() - lags_.front()) / double(lags_.size() - 1); }

    bool repeats() const {
        if (lags_.size() < 2 || kernel_.isGaussian() || reach_ > 2 * (lags_.back() - lags_.front())) {
            return false;
        }
        for (std::size_t k = 0; k < lags_.size(); ++k) {
            if (std::abs(lags_.front() + double(k) * spacing() - lags_[k]) > rounding_ / 4) {
                return false;
            }
        }
        return true;
    }

    /// With evenly spaced lags the lower ends of the supports repeat, and so do the upper ends.
    Partition repeatingCuts() const {
        const double width = 2 * reach_ / spacing();
        const Partition::Repeat repeat{spacing(), 2, width - std::floor(width)};
        return {lags_.front() - reach_, repeat, lags_.size() + std::size_t(width), terms()};
    }

    Partition listedCuts() const {
        std::vector<double> cuts;
        for (const double lag : lags_) {
            if (kernel_.isGaussian()) {
                // One lattice for all lags: a Gaussian's end falls at most half a piece from its reach.
                const double step = kernel_.bandwidth();
                const double first = std::floor(std::max(lag - reach_, 0.0) / step);
                for (int k = 0; k <= 2 * int(std::lround(reach_ / step)) + 1; ++k) {
                    cuts.push_back((first + k) * step);
                }
            } else {
                cuts.insert(cuts.end(), {lag - reach_, lag + reach_});
            }
        }
        std::sort(cuts.begin(), cuts.end());
        cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
        return {cuts, terms()};
    }

    Kernel kernel_;
    std::span<const double> lags_;
    double rounding_;
    double reach_;
    Partition partition_;
};

/// Fills the block of `sums` that starts at (row, column).
void sumBlock(const Pattern& pattern, const KernelAxis& space, const KernelAxis& time, std::size_t row,
              std::size_t column, Grid& sums, const Task& task) {
    const bool tooLarge = space.termCount() * time.termCount() > largestTable;
    // Halving the time lags costs least, since events are sorted by time.
    if (time.lagCount() > 1 && (tooLarge || time.lagCount() * time.termCount() > largestTable)) {
        const std::size_t half = time.lagCount() / 2;
        sumBlock(pattern, space, time.part(0, half), row, column, sums, task);
        sumBlock(pattern, space, time.part(half, time.lagCount() - half), row, column + half, sums, task);
        return;
    }
    if (space.lagCount() > 1 && (tooLarge || space.lagCount() * space.termCount() > largestTable)) {
        const std::size_t half = space.lagCount() / 2;
        sumBlock(pattern, space.part(0, half), time, row, column, sums, task);
        sumBlock(pattern, space.part(half, space.lagCount() - half), time, row + half, column, sums, task);
        return;
    }
    const Grid block = weighMoments(pairMoments(pattern.events(), space.partition(), time.partition(), task),
                                    space.coefficients(columnsPerPiece(space.partition())),
                                    time.coefficients(time.partition().terms()));
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (std::size_t j = 0; j < block.columns(); ++j) {
            sums(row + i, column + j) = block(i, j);
        }
    }
}

} // namespace

Grid kernelSums(const Pattern& pattern, const Smoothing& space, const Smoothing& time, const Task& task) {
    Grid sums(space.lags.size(), time.lags.size());
    sumBlock(pattern, {space.kernel, space.lags, pattern.distanceRounding()},
             {time.kernel, time.lags, pattern.timeRounding()}, 0, 0, sums, task);
    return sums;
}

} // namespace stipple
