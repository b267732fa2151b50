#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/geometry/pattern.h"
#include "core/pairs/kernel.h"
#include "core/pairs/pair_weights.h"

namespace stipple {

/// A kernel, and the ascending lags on which it is centred.
struct Smoothing {
    Kernel kernel;
    std::vector<double> lags;
};

/// Σ w·κ(d - r)·κ(τ - t) over ordered pairs, exactly, for each r and t. The work for a pair does not grow
/// with the number of lags. Rounding can leave a sum that should be zero a hair below it.
Grid kernelSums(const Pattern& pattern, const Smoothing& space, const Smoothing& time,
                const PairWeights& weights = {}, const Task& task = {});

} // namespace stipple
