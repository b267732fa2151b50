#pragma once

#include "core/base/task.h"
#include "core/geometry/radial_nodes.h"
#include "core/geometry/window.h"

namespace stipple {

/// The share of a circle that lies in a window, for centres on a lattice and radii up to a reach. Between the
/// centres it is interpolated, which is poor only for circles of a few steps near the boundary.
class ShareTable {
public:
    /// Whether most circles up to this reach would be many steps wide.
    static bool serves(const Window& window, double reach) {
        return reach > 3 * leastRadiusIn * stepFor(window, reach);
    }

    ShareTable(const Window& window, double reach, const Task& task);

    const RadialNodes& radii() const { return radii_; }
    /// The radius of the smallest circles for which the table is accurate.
    double leastRadius() const { return leastRadiusIn * step_; }
    /// The shares at each of the radii, about a place in the window.
    void interpolate(Point place, std::span<float> shares) const;

private:
    static constexpr double leastRadiusIn = 3;

    static double stepFor(const Window& window, double reach) {
        return std::max(reach / 64,
                        std::sqrt(window.bounds().x.length() * window.bounds().y.length() / 60'000));
    }

    RadialNodes radii_;
    Point corner_;
    double step_;
    std::size_t rows_;
    /// By x, then y, then radius.
    std::vector<float> shares_;
};

} // namespace stipple
