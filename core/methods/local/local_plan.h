#pragma once

#include "core/estimators/local_sums.h"
#include "core/methods/second_order/sum_plan.h"

namespace stipple {

/// The local form of a statistic, which may be that one itself; null if it has none.
const Method* localFormOf(const Method& statistic);
/// What to colour events by beside a statistic: its local form and settings, or else the local product
/// density with its weights.
std::pair<const Method*, Settings> localAnalysisFor(const Method& statistic, const Settings& settings);
/// Only for a local statistic.
const Method& globalFormOf(const Method& local);

/// Those of the tests and groups, which look at every event: 12 × 12 lags, to where each has some 20
/// neighbours.
DefaultLags neighbourhoodLags(const Pattern& pattern);

/// The request's chosen events, or all.
Ranks chosenIn(const Request& request);

/// A local statistic with its settings checked, from which any event's surface can be had.
class LocalPlan {
public:
    /// Throws as estimate() does, and Cancelled.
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
    /// The sum of this plan, for partners with these intensities.
    PairSum sumWith(std::vector<double> intensities) const;

    /// Calls visit(k, surface) for the k-th of the events, in any order and on any thread.
    void forEachSurface(std::span<const std::uint32_t> ranks,
                        const std::function<void(std::size_t, const Grid&)>& visit) const;
    /// The mean surface of the events.
    Grid meanOf(std::span<const std::uint32_t> ranks) const;

    /// With the axes, the settings used and the Poisson value.
    Result resultWith(Grid surface) const;

private:
    const Method& statistic_;
    Settings given_;
    Request request_;
    LagPlan space_;
    LagPlan time_;
    SumPlan sums_;
    std::vector<double> intensities_;
    CorrectedPairs pairs_;
    Grid factors_;
    Lazy<CellIndex> index_;
};

} // namespace stipple
