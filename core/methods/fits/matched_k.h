#pragma once

#include "core/analysis/method.h"
#include "core/inference/cox_contrast.h"

namespace stipple {

/// A pattern's K, and the model that matches it best.
struct MatchedK {
    /// The estimate of K, with the settings that would repeat it.
    Outcome estimate;
    EstimatedK k;
    ParameterBounds bounds;
    Eigen::VectorXd logs;

    /// The excess along each axis at the last lag of the other, with the model's.
    std::vector<LagValues> curves(KExcess excess) const;
};

/// "planar-k" or "k".
const Method& matchedStatistic(KExcess excess);

/// Matches the model at the lags that the request gives. Default lags end at a few times the size of the
/// clusters, since longer ones add only noise.
MatchedK matchK(const Request& request, KExcess excess);

} // namespace stipple
