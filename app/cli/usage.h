#pragma once

namespace CLI { // NOLINT(readability-identifier-naming)
class App;
}

#include "core/base/error.h"

namespace stipple {

/// The examples that close a command's --help. `words` are the command's own, such as "estimate k".
std::string examplesOf(const std::string& words);

/// A message that lists a parsed command line's unexpected arguments in their order, with a suggestion for
/// the first.
SettingError unexpectedArguments(const CLI::App& program, const CLI::App& last);

} // namespace stipple
