#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// ' Did you mean "…"?' with the name that the word most likely misspells, or an empty text if none is close.
std::string suggestionFor(std::string_view word, const std::vector<std::string>& names);

} // namespace stipple
