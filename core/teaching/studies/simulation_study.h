#pragma once

#include "core/teaching/studies/replicates.h"
#include "core/teaching/studies/study_report.h"

namespace stipple {

/// The number of replicates, the cell of the quantile plot, and the bandwidths and kernels to compare.
const std::vector<Parameter>& simulationStudyParameters();

/// How the statistic behaves under the recipe's model. The first exhibit has a column for each quantity over
/// the lags. `options` are of simulationStudyParameters(). Throws as Replicates does.
StudyReport simulationStudy(const Recipe& recipe, const Method& statistic, const Settings& settings,
                            const Settings& options, const Task& task = {});

/// The mean, between the 5% and 95% quantiles and with the truth.
Tabulation meanOfReplicates(const Replicates& replicates);

} // namespace stipple
