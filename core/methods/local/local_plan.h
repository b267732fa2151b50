#pragma once

#include "core/estimators/local_sums.h"
#include "core/methods/second_order/sum_plan.h"

namespace stipple {

/// The default lags of the local tests and groups, which look at every event: 12 × 12 lags, reaching to where
/// each event has some 20 neighbours, or to the scale.
DefaultLags neighbourhoodLags(const Request& request);

/// "12 × 12 lags up to r = 5 km and t = 30 days".
std::string lagsText(const Tabulation& values);

/// "r = 5 km and t = 30 days".
std::string lastLagsText(const Tabulation& values);

/// A local statistic with its settings checked, from which any event's surface can be had.
class LocalPlan {
public:
    /// The request has its defaults. Throws as evaluate() does.
    LocalPlan(const Method& statistic, const Request& request, DefaultLags lags = {});
    LocalPlan(const LocalPlan&) = delete;
    LocalPlan& operator=(const LocalPlan&) = delete;
    ~LocalPlan() = default;

    const Request& request() const { return request_; }
    const SumPlan& sums() const { return sums_; }
    const CorrectedPairs& pairs() const { return pairs_; }
    std::size_t cells() const { return factors_.values().size(); }
    /// What turns an event's kernel sums into its surface.
    const Grid& factors() const { return factors_; }
    LagLimit limitOf(std::size_t rank) const {
        return pairs_.weights().limits.empty() ? LagLimit{} : pairs_.weights().limits[rank];
    }
    /// The sum of this plan, for partners with these inverse intensities.
    PairSum sumWith(EventValues inverseIntensities) const;

    /// Calls visit(k, surface) for the k-th of the events, in any order and on any thread.
    void forEachSurface(std::span<const std::uint32_t> ranks,
                        const std::function<void(std::size_t, const Grid&)>& visit) const;
    /// The mean surface of the events.
    Grid meanOf(std::span<const std::uint32_t> ranks) const;

    /// The mean surface of all events, which `exact` computes. For a preview it comes from samples of the
    /// events.
    Grid meanOfAll(const std::function<Grid()>& exact) const;

    /// With the axes, the settings used and the Poisson value.
    Outcome outcomeWith(Grid surface) const;

private:
    /// What turns a corrected sum at one distance into a surface.
    double scaleAt(std::size_t row) const;

    const Method& statistic_;

    Request request_;
    LagPlan space_;
    LagPlan time_;
    SumPlan sums_;

    CorrectedPairs pairs_;
    Grid factors_;
    Lazy<LocalSums::Index> index_;
};

} // namespace stipple
