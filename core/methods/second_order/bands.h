#pragma once

// The closed-form bands of the product density.

#include "core/estimators/density_band.h"
#include "core/methods/second_order/sum_plan.h"

namespace stipple {

/// "band" and "level".
const Parameter& bandParameter();
const Parameter& levelParameter();

/// The choice of band that stands for no interaction of place and time.
inline constexpr const char* permutationBand = "permutation";

bool usesPublishedBand(const Settings& settings);
/// Whether it is chosen, and the other settings allow it.
bool usesPermutationBand(const Settings& settings);

/// Throws SettingError for a band that cannot be used, before any pairs are summed.
void checkBand(const Settings& settings, const LagPlan& space, const LagPlan& time);

/// Adds the columns of a band, with the estimate's z-scores. It is drawn if the values have a bandLabel.
void addBandLayers(const DensityBand& band, const Grid& scores, Tabulation& values);

/// How a product density was estimated.
struct DensitySums {
    const Request& request;
    const SumPlan& plan;
    const LagPlan& space;
    const LagPlan& time;
    /// The sums from SumPlan::total().
    const Grid& totals;
};

/// Gives the outcome the band's layers and its reading. The columns are the same where the band does not
/// exist.
void addBand(const DensitySums& sums, Outcome& outcome);

} // namespace stipple
