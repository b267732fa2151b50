#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// All of them, in the order of their headings.
const std::vector<const Method*>& methods();

/// Those under that command.
std::vector<const Method*> methodsUnder(Verb verb);

/// Throws SettingError, which offers the statistics, if there is none of that name.
const Method& methodNamed(std::string_view name);

/// Those that the window offers to colour events by.
std::vector<const Method*> colouringMethods();

/// The one of those that a project or lesson asks for by this word, or null.
const Method* colouringMethod(std::string_view word);

/// The statistic to begin with, for a pattern of this kind.
const Method& firstMethodFor(const Pattern& pattern);

} // namespace stipple
