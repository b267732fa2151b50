#pragma once

#include "core/base/task.h"
#include "core/geometry/window.h"

namespace stipple {

/// For each of some places, the angle that the window's boundary subtends at each distance. The window's
/// share of any round kernel about the place is then one short sum, whether the place is in the window or
/// not.
class BoundaryAngles {
public:
    BoundaryAngles(const Window& window, std::span<const Point> places, const Task& task);

    /// Calls visit(squared distance, weight). The kernel's mass in the window is the sum of the weights times
    /// its mass within those distances, to about 0.0002.
    template <class Visit>
    void forEachDistance(std::size_t place, const Visit& visit) const {
        const Row& row = rows_[place];
        for (std::size_t k = 0; k < row.weights.size(); ++k) {
            visit(squaredDistances_[row.first + k], double(row.weights[k]));
        }
    }

private:
    struct Row {
        std::size_t first = 0;
        std::vector<float> weights;
    };

    Row rowOf(const Window& window, Point place) const;

    /// Consecutive values have equal ratios.
    std::vector<double> squaredDistances_;
    std::vector<Row> rows_;
};

} // namespace stipple
