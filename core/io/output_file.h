#pragma once

#include <filesystem>
#include <string_view>

namespace stipple {

/// Replaces the file whole or not at all, even if the disk fills or the program is killed. Throws DataError
/// if it cannot.
void writeWhole(const std::filesystem::path& path, std::string_view bytes);

} // namespace stipple
