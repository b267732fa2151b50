#pragma once

#include "core/geometry/circle_shares.h"
#include "core/pairs/partners.h"

#include <atomic>

namespace stipple {

/// A Weigher that sets each pair's weight to Ripley's 1/f(origin, d). It must be the first to see a batch.
class RipleyWeights {
public:
    /// `tabulated` lets it interpolate between the nodes of an origin that has many partners, wherever the
    /// weight changes gently. The largest weight computed in full is kept in `largest`.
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

} // namespace stipple
