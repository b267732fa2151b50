#pragma once

// The JSON and the warnings that stipple-cli prints.

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

/// What is on offer, for `list`.
std::string catalogueReport();

/// The facts about a pattern, for `info`.
std::string datasetReport(const Dataset& dataset);

/// The figures, the settings used, the reading and the warnings, for `--summary`.
std::string summaryReport(const Dataset& dataset, const Finding& finding);

// The reports of findings whose main part is of one particular kind. With `values` they include that part's
// tables.
std::string testReport(const Dataset& dataset, const Finding& finding, bool values);
std::string fitReport(const Dataset& dataset, const Finding& finding, const ModelFit& fit, bool values);

/// The model, seed and settings used, for `--summary`.
std::string simulationReport(const Simulation& simulation);

/// Shows the share done on standard error, if that is a terminal.
decltype(Task::progress) terminalProgress();

/// Prints the warnings on standard error, and names the flags that had no effect.
void warn(const std::vector<std::string>& warnings, const Settings& idle = {});

/// Says on standard error which columns were used, and gives the warnings, and each question with the flags
/// that answer it.
void tellHowItWasRead(const Dataset& dataset);

} // namespace stipple
