#pragma once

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

} // namespace stipple
