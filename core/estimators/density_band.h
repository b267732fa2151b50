#pragma once

#include "core/estimators/corrected_pairs.h"
#include "core/estimators/null_integrals.h"

namespace stipple {

enum class Band {
    Conditional, ///< the number of events is known
    Poisson,     ///< n/V is taken as the true intensity
    Published    ///< the approximations of the 2021 paper, for Epanechnikov × box
};

struct BandOptions {
    Smoothing space;
    Smoothing time;
    /// One of Ohser's two corrections.
    Correction correction = Correction::Ohser;
    Band band = Band::Conditional;
    /// The band's pointwise coverage. The published band is always two standard deviations wide.
    double level = 0.95;
};

/// Cells are undefined where the correction is: at r = 0, and where γ̄(r) or L - t is not positive.
struct DensityBand {
    double bandWidthInSd = 0;
    Grid nullMean;
    Grid nullSd;
    Grid lower;
    Grid upper;
    /// How many equally weighted pairs the kernel would hold under complete randomness.
    Grid expectedPairs;
};

/// Where the product density with Ohser's correction lies under complete randomness. Visits no pairs.
DensityBand densityBand(const Pattern& pattern, const BandOptions& options, const SetCovariance& overlap,
                        const CircleCovariance& circles);

} // namespace stipple
