#pragma once

// Guards for parsers that recurse. Both throw DataError, naming `source`, past limits::nesting.

#include <string>

namespace stipple {

/// For JSON and well-known text.
void requireShallowBrackets(std::string_view text, const std::string& source);

/// For XML.
void requireShallowTags(std::string_view text, const std::string& source);

} // namespace stipple
