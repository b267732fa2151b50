#pragma once

// The JSON and the warnings that stipple-cli prints.

#include "core/analysis/dataset.h"
#include "core/analysis/result.h"

namespace stipple {

/// What is on offer, for `list`.
std::string catalogueReport();

/// The facts about a pattern, for `info`.
std::string datasetReport(const Dataset& dataset);

/// The settings used, the reading and the warnings, for `--summary`.
std::string resultReport(const Dataset& dataset, const Result& result);

/// The model, seed and settings used, for `--summary`.
std::string simulationReport(const Simulation& simulation);

/// Throws DataError if it cannot.
void writeReport(const std::string& path, const std::string& report);

/// On standard error, with the flags that had no effect.
void warn(const std::vector<std::string>& warnings, const Settings& idle = {});

} // namespace stipple
