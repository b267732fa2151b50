#pragma once

#include "core/base/grid.h"

#include <QPolygonF>

namespace stipple {

/// The lines along which values(i, j), placed at (x[i], y[j]), equal the level. They stop at undefined cells.
std::vector<QPolygonF> contourLines(std::span<const double> x, std::span<const double> y, const Grid& values,
                                    double level);

} // namespace stipple
