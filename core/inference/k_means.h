#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// The centres of the best of several runs of Lloyd's algorithm from k-means++ starts. Points and centres are
/// rows. There are fewer centres than asked for if there are fewer distinct points.
Grid kMeans(const Grid& points, std::size_t count, RandomStream random, const Task& task = {});

std::size_t nearestCentre(const Grid& centres, std::span<const double> point);

} // namespace stipple
