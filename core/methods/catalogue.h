#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// All of them, in the order of their headings.
const std::vector<const Method*>& methods();

/// The methods under that command.
std::vector<const Method*> methodsUnder(Verb verb);

/// Throws SettingError, which offers the statistics, if there is none of that name.
const Method& methodNamed(std::string_view name);

/// The methods by which the window offers to colour events.
std::vector<const Method*> colouringMethods();

/// The colouring method that a project or lesson asks for by this word, or null.
const Method* colouringMethod(std::string_view word);

/// The statistic to begin with, for a pattern of this kind.
const Method& firstMethodFor(const Pattern& pattern);

} // namespace stipple
