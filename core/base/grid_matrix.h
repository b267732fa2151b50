#pragma once

// Lets Eigen work on a Grid in place. For source files only: Eigen is slow to compile.

#include "core/base/grid.h"

#include <Eigen/Core>

namespace stipple {

using RowMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

inline Eigen::Map<RowMatrix> asMatrix(Grid& grid) {
    return {grid.values().data(), Eigen::Index(grid.rows()), Eigen::Index(grid.columns())};
}

inline Eigen::Map<const RowMatrix> asMatrix(const Grid& grid) {
    return {grid.values().data(), Eigen::Index(grid.rows()), Eigen::Index(grid.columns())};
}

} // namespace stipple
