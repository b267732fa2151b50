#pragma once

#include "core/base/grid.h"
#include "core/pairs/partition.h"
#include "core/pairs/partners.h"

namespace stipple {

/// The products of the events' factors in cylinders of each radius r and half-height t.
class CylinderProducts {
public:
    /// The pattern must outlive it.
    CylinderProducts(const Pattern& pattern, std::vector<double> factors, std::vector<double> r,
                     std::vector<double> t, const Task& task = {});

    /// The mean product over the origins that are more than r from the window's boundary and more than t from
    /// the period's ends. With factors of 0 it is the share of empty cylinders: 1 - G about events, and 1 - F
    /// about the points of a grid. It is undefined where there is no such origin.
    Grid meanAbout(std::span<const Origin> origins, const Task& task = {}) const;

private:
    const Pattern& pattern_;
    std::vector<double> factors_;
    std::vector<double> r_;
    std::vector<double> t_;
    Partition distances_;
    Partition lags_;
    CellIndex index_;
};

} // namespace stipple
