#pragma once

#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/methods/second_order/sampled_sums.h"

namespace stipple {

/// The edge correction, which comes first and has this default, and its details.
std::vector<Parameter> correctionParameters(const std::string& correction = "isotropic");

/// The parameters of the edge correction, followed by those of the intensity.
std::vector<Parameter> weightParameters(const std::string& correction = "isotropic");

/// The edge correction and intensity of a request, and the sums over pairs that they weight.
class SumPlan {
public:
    /// The request must outlive it. Throws SettingError or DataError for settings that cannot be used.
    explicit SumPlan(const Request& request);

    const IntensityPlan& intensity() const { return intensity_; }
    Correction correction() const { return correction_; }

    /// The sum over the axes given, weighted by 1/λᵢλⱼ of the intensity, or of its margin if there is one
    /// axis.
    PairSum over(const LagPlan* space, const LagPlan* time) const;
    /// Without axes.
    PairSum weightedBy(const EventValues& inverseIntensities) const;

    /// At the request's precision. The lags are those of the plans, and `markName` tells marks apart.
    Grid total(PairSum sum, const LagPlan* space, const LagPlan* time, const std::string& markName = {});
    Grid total(const LagPlan* space, const LagPlan* time) { return total(over(space, time), space, time); }

    /// The sum over one axis. K₁, K₂, g₁ and g₂ weight it by the whole intensity, and all others by its
    /// margin.
    Grid marginal(const LagPlan* space, const LagPlan* time, bool wholeIntensity);

    /// What total() multiplies the plain kernel sums by, where its correction does not weight single pairs.
    Grid factors(const LagPlan& space, const LagPlan& time) const;

    /// Takes a sum, which already has its axes, by the given way of summing.
    Grid summed(const PairSum& sum, const Summation& summation);
    /// Whether any sum so far is an estimate from samples of the events.
    bool isSampled() const { return sampled_; }
    /// Whether any came from binned pairs.
    bool isBinned() const { return preview_; }

    /// To be called for pairs that were summed in another way.
    void noteWeights(const CorrectedPairs& pairs) const;

    /// Adds the settings used and any warnings.
    void describe(Outcome& outcome) const;
    /// Starts an outcome with these axes, the settings used and any warnings.
    Outcome start(std::initializer_list<const LagPlan*> axes) const;

private:
    void bin(PairSum sum, const std::string& key, double distanceReach, double timeReach) const;

    const Request& request_;
    IntensityPlan intensity_;
    Correction correction_;
    bool tabulated_;
    bool preview_ = false;
    bool sampled_ = false;
    mutable double largestWeight_ = 1;
};

} // namespace stipple
