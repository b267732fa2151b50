#pragma once

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

/// Whether the pattern can be made again from files and flags alone, and was not drawn, cropped, pasted or
/// simulated.
bool comesFromFiles(const Dataset& dataset);

/// The line for a POSIX shell that gives this analysis of the pattern. If it does not come from files,
/// `project` is one that has it as its pattern of this number, from 1.
std::string commandFor(const Dataset& dataset, const Analysis& analysis,
                       const std::filesystem::path& project = {}, std::size_t number = 1);

/// The settings as flags, quoted for a POSIX shell.
std::string flagsFor(const Settings& settings);

} // namespace stipple
