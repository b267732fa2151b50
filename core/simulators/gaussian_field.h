#pragma once

#include "core/simulators/covariance.h"
#include "core/simulators/realisation.h"

namespace stipple {

struct GaussianField {
    Lattice lattice;
    /// By what share of the variance its covariance may be off, where the embedding had to be made positive
    /// definite.
    double error = 0;
};

/// A field of mean zero on the cells, by circulant embedding. The embedding grows while its error is above
/// `wanted`, as far as is quick.
GaussianField gaussianField(const Stage& stage, const std::array<std::size_t, 3>& cells,
                            const Covariance& covariance, double wanted);

} // namespace stipple
