#pragma once

#include "core/base/task.h"
#include "core/geometry/window.h"

namespace stipple {

/// The area of the part of a window that is farther than r from its boundary. Exact for a box, and otherwise
/// from the distances at the centres of some 100,000 cells.
class ErodedArea {
public:
    explicit ErodedArea(const Window& window, const Task& task = {});

    double operator()(double r) const;

private:
    Box bounds_;
    double side_;
    /// Ascending, and negative outside; empty for a box.
    std::vector<double> depths_;
};

} // namespace stipple
