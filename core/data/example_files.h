#pragma once

#include <string_view>

namespace stipple {

/// The bytes of a file in resources/examples, which the build embeds.
std::string_view exampleFile(std::string_view name);

} // namespace stipple
