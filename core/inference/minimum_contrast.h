#pragma once

// Fits the shot-noise Cox model to K functions, after Møller and Ghorbani (2012).

#include "core/base/interval.h"

#include <span>

namespace stipple {

/// A value found by a search, and the range that was searched.
struct Fitted {
    double value = 0;
    Interval range;

    bool atLowEnd() const { return value < 1.01 * range.low; }
    bool atHighEnd() const { return value > 0.99 * range.high; }
};

/// K₁(r) = πr² + (1 - exp(-r²/4σ²))/ν₁.
struct ThomasFit {
    Fitted sigma;
    /// 1/ν₁, the level at which the excess over πr² ends.
    Fitted plateau;

    double excessAt(double r) const;
};

/// By least squares on fourth roots. The distances are ascending, and the last is above zero.
ThomasFit fitThomas(std::span<const double> r, std::span<const double> k1);

/// The rate α for which R(t) best matches the excess of K over its Poisson value, both taken relative to
/// their last values.
Fitted fitDecayRate(std::span<const double> t, std::span<const double> excess, double duration);

/// The index of the lag at which the excess levels off. That is the duration t* of the curve c·R(t) that fits
/// it best, or a longer one that fits nearly as well. The excess must be above zero somewhere.
std::size_t levellingLag(std::span<const double> t, std::span<const double> excess);

/// ν/ν₁ in a period of this length.
double parentIntensityFactor(double rate, double duration, double periodLength);

} // namespace stipple
