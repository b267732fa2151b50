#pragma once

#include "core/base/grid.h"
#include "core/pairs/partners.h"

namespace stipple {

/// For each r and t the mean, over the origins that are deeper than that in the window and period, of the
/// product of the events' factors in the cylinder about them. With factors of 0 it is the share of empty
/// cylinders: 1 - G about events, and 1 - F about the points of a grid. Undefined where no origin is so deep.
Grid meanCylinderProduct(const Pattern& pattern, std::span<const Origin> origins,
                         std::span<const double> factors, const std::vector<double>& r,
                         const std::vector<double>& t, const Task& task = {});

} // namespace stipple
