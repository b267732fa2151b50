#pragma once

#include "core/analysis/intensity/intensity_plan.h"
#include "core/analysis/lag_plan.h"
#include "core/estimators/corrected_pairs.h"

namespace stipple {

/// The settings of the edge correction, with this default, and of the intensity.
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
    PairSum weightedBy(std::vector<double> intensities) const;

    /// At the request's precision. The lags are those of the plans, and `markName` tells marks apart.
    Grid total(PairSum sum, const LagPlan* space, const LagPlan* time, const std::string& markName = {});
    Grid total(const LagPlan* space, const LagPlan* time) { return total(over(space, time), space, time); }

    /// To be called for pairs that were summed in another way.
    void noteWeights(const CorrectedPairs& pairs) const;

    /// Adds the settings used and any warnings.
    void describe(Result& result) const;
    /// A result with that and these axes.
    Result start(std::initializer_list<const LagPlan*> axes) const;

private:
    const Request& request_;
    IntensityPlan intensity_;
    Correction correction_;
    bool tabulated_;
    bool preview_ = false;
    mutable double largestWeight_ = 1;
};

} // namespace stipple
