#pragma once

#include "core/base/memory.h"

#include <array>
#include <span>

namespace stipple {

/// Real values on a torus, with their Fourier transform in place. The axes are time, x and y, and the last
/// side must be even.
class Torus {
public:
    explicit Torus(const std::array<std::size_t, 3>& sides)
        : sides_(sides), values_(largeVector<double>(sides[0] * sides[1] * rowLength())) {}

    const std::array<std::size_t, 3>& sides() const { return sides_; }
    std::size_t size() const { return sides_[0] * sides_[1] * sides_[2]; }
    /// A row has room for its half of the spectrum, as pairs of real and imaginary parts.
    std::size_t rowLength() const { return sides_[2] + 2; }
    double* row(std::size_t k, std::size_t i) { return &values_[(k * sides_[1] + i) * rowLength()]; }
    const double* row(std::size_t k, std::size_t i) const {
        return &values_[(k * sides_[1] + i) * rowLength()];
    }
    std::span<double> values() { return values_; }
    std::span<const double> values() const { return values_; }

    /// A forward and then a backward transform multiply the values by size().
    void transform(bool forward);

private:
    std::array<std::size_t, 3> sides_;
    std::vector<double> values_;
};

} // namespace stipple
