#pragma once

// What the two criteria of cross-validation share.

#include "core/base/grid_matrix.h"
#include "core/pairs/kernel.h"
#include "core/pairs/partition.h"

namespace stipple {

/// Equal bins on one axis, with what the score needs of each.
struct BinnedAxis {
    Partition bins;
    /// For a bin whose middle is in the range of lags, its width divided by its factor of 4πr·e⁻². For other
    /// bins it is 0.
    Eigen::VectorXd measure;

    template <class Divisor>
    BinnedAxis(Partition partition, Interval lags, const Divisor& divisor)
        : bins(std::move(partition)), measure(size()) {
        for (Eigen::Index k = 0; k < size(); ++k) {
            const double lag = bins.piece(k).centre();
            measure(k) = lags.contains(lag) && divisor(lag) > 0 ? width() / divisor(lag) : 0;
        }
    }

    Eigen::Index size() const { return Eigen::Index(bins.size()); }
    double width() const { return bins.piece(0).length(); }
    Eigen::Index binOf(double lag) const {
        return std::min(Eigen::Index((lag - bins.range().low) / width()), size() - 1);
    }

    /// The kernel's mean over a bin, by how many bins away that is.
    Eigen::VectorXd profile(const Kernel& kernel) const {
        return Eigen::VectorXd::NullaryExpr(size(), [&](Eigen::Index k) {
            return (kernel.massBelow((double(k) + 0.5) * width()) -
                    kernel.massBelow((double(k) - 0.5) * width())) /
                   width();
        });
    }
};

inline RowMatrix smoother(const Eigen::VectorXd& profile) {
    return RowMatrix::NullaryExpr(profile.size(), profile.size(),
                                  [&](Eigen::Index a, Eigen::Index b) { return profile(std::abs(a - b)); });
}

struct BinnedPair {
    Eigen::Index distance;
    Eigen::Index lag;
    double weight;
};

} // namespace stipple
