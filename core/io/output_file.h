#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

namespace stipple {

/// Replaces the file whole or not at all, even if the disk fills or the program is killed. Throws DataError
/// if it cannot.
void writeWhole(const std::filesystem::path& path, std::string_view bytes);

/// The same for content that may not fit in memory. If `write` throws, the file stays as it was.
void streamWhole(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Follows links. Pipes and terminals never count as the same file.
bool isSameFile(const std::filesystem::path& a, const std::filesystem::path& b);

/// To be called before the work is done. Throws SettingError if writing would replace one of the inputs, and
/// DataError if writeWhole() would fail.
void requireWritable(const std::filesystem::path& path, const std::vector<std::filesystem::path>& inputs,
                     const std::string& setting = {});

} // namespace stipple
