#pragma once

#include "core/analysis/method.h"

namespace stipple {

struct Refinement {
    /// A preview whose sampling error is no more than this is the result. At 0 it ends with the exact one.
    double tolerance = 0;
    /// Is called with each preview before the last.
    std::function<void(Outcome)> show = {};
    /// The work of the first preview, in the units of SumCost.
    double firstWork = 2e7;
    std::uint64_t seed = 1;
};

/// As evaluate(), but a pattern with many pairs goes through ever closer previews. Those have a
/// samplingError, and the layer "sampling_se": the exact value is within 2.13 of these of the estimate in 95%
/// of cells.
Outcome refine(const Method& statistic, const Request& request, const Refinement& refinement);

/// Such as "0.84%".
std::string samplingErrorText(const Outcome& preview);

} // namespace stipple
