#pragma once

#include "core/geometry/circle_shares.h"
#include "core/geometry/share_table.h"
#include "core/pairs/partners.h"

#include <atomic>

namespace stipple {

/// A Weigher that sets each pair's weight to Ripley's 1/f(origin, d). It must be the first to see a batch.
class RipleyWeights {
public:
    /// With `tabulated`, an origin that has many partners interpolates its weights between nodes, wherever
    /// they change gently. The largest weight that was computed exactly is stored in `largest`.
    RipleyWeights(const Window& window, double reach, bool tabulated, std::atomic<double>& largest)
        : shares_(window, reach), tabulated_(tabulated), largest_(&largest) {}

    void operator()(Partners& batch);

private:
    void tabulate();
    double exactWeight(double distance);

    CircleShares shares_;
    bool tabulated_;
    std::atomic<double>* largest_;
    std::uint32_t origin_ = Origin::noEvent;
    /// NaN beside an interval that needs exact weights; empty until made for this origin.
    std::vector<double> table_;
};

/// Ripley's weights from a table of the window, for simulated patterns. Small circles near the boundary, and
/// circles that lie mostly outside, are computed exactly.
class SharedRipleyWeights {
public:
    SharedRipleyWeights(const Window& window, const ShareTable& shares, double reach)
        : shares_(shares), small_(window, 1.2 * shares.leastRadius()), large_(window, reach),
          atNodes_(shares.radii().size()), table_(atNodes_.size()) {}

    void operator()(Partners& batch);

private:
    /// Computes exact weights. It is centred on an origin only when that origin first needs one.
    struct Exact {
        Exact(const Window& window, double farthest) : circles(window, farthest), reach(farthest) {}

        CircleShares circles;
        double reach;
        std::uint32_t origin = Origin::noEvent;
    };

    const ShareTable& shares_;
    Exact small_;
    Exact large_;
    std::uint32_t origin_ = Origin::noEvent;
    bool allInside_ = false;
    std::vector<float> atNodes_;
    std::vector<double> table_;
};

} // namespace stipple
