#pragma once

#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace stipple {

/// The value of a cell that has none.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// A table of numbers stored row by row. Over lags, rows are distances and columns are time lags.
class Grid {
public:
    Grid() = default;
    Grid(std::size_t rows, std::size_t columns, double value = 0)
        : rows_(rows), columns_(columns), values_(rows * columns, value) {}

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }

    double& operator()(std::size_t row, std::size_t column) { return values_[row * columns_ + column]; }
    double operator()(std::size_t row, std::size_t column) const { return values_[row * columns_ + column]; }

    std::span<double> values() { return values_; }
    std::span<const double> values() const { return values_; }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::vector<double> values_;
};

/// A grid with value(i, j) in each cell, and a gap where that is not finite.
template <class Value>
Grid tabulated(std::size_t rows, std::size_t columns, const Value& value) {
    Grid grid(rows, columns);
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
            const double found = value(i, j);
            grid(i, j) = std::isfinite(found) ? found : undefined;
        }
    }
    return grid;
}

/// Likewise for a curve.
template <class Value>
Grid tabulated(std::size_t size, const Value& value) {
    return tabulated(size, 1, [&](std::size_t k, std::size_t /*column*/) { return value(k); });
}

} // namespace stipple
