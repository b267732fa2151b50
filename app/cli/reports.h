#pragma once

// The JSON that stipple-cli prints.

#include "core/analysis/dataset.h"
#include "core/analysis/result.h"

namespace stipple {

/// What is on offer, for `list`.
std::string catalogueReport();

/// The facts about a pattern, for `info`.
std::string datasetReport(const Dataset& dataset);

/// The settings used, the reading and the warnings, for `--summary`.
std::string resultReport(const Dataset& dataset, const Result& result);

} // namespace stipple
