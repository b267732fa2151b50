#pragma once

#include "core/simulators/poisson.h"

namespace stipple {

/// A Poisson process given the rate times exp(field - variance/2), which is constant on each cell.
Realisation simulateLogGaussian(const Stage& stage, Lattice field, double variance, const Rate& rate,
                                std::optional<std::size_t> count);

} // namespace stipple
