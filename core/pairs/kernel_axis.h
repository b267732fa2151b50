#pragma once

#include "core/base/grid.h"
#include "core/pairs/kernel.h"
#include "core/pairs/partition.h"

namespace stipple {

/// An axis of distances or time lags, cut so that each lag's kernel is a single polynomial on every piece.
class KernelAxis {
public:
    /// The lags must outlive it. Values that differ by less than `rounding` are ties.
    KernelAxis(const Kernel& kernel, std::span<const double> lags, double rounding);

    const Partition& partition() const { return partition_; }
    std::span<const double> lags() const { return lags_; }
    std::size_t termCount() const { return partition_.size() * terms(); }

    KernelAxis part(std::size_t first, std::size_t count) const {
        return {kernel_, lags_.subspan(first, count), rounding_};
    }

    /// For each lag, the coefficients of its kernel on each piece, `stride` apart.
    Grid coefficients(std::size_t stride) const;

private:
    int terms() const { return kernel_.terms(); }
    double spacing() const { return (lags_.back() - lags_.front()) / double(lags_.size() - 1); }
    bool evenlySpaced() const;
    Partition cuts() const;
    Partition stepCuts() const;
    Partition listedCuts() const;

    Kernel kernel_;
    std::span<const double> lags_;
    double rounding_;
    double reach_;
    Partition partition_;
};

} // namespace stipple
