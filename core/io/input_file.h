#pragma once

#include "core/base/task.h"

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace stipple {

/// A file to read: one on disk, or bytes in memory under a name.
struct InputFile {
    std::filesystem::path path;
    std::shared_ptr<const std::string> content = nullptr;
    /// How many nested archives it was unpacked from.
    int timesUnpacked = 0;

    static InputFile inMemory(const std::string& name, std::string bytes) {
        return {name, std::make_shared<const std::string>(std::move(bytes))};
    }

    /// For messages.
    std::string name() const { return path.filename().string(); }

    bool exists() const;

    bool operator==(const InputFile&) const = default;
};

/// Keeps a project's files in memory for as long as the program runs. Returns the folder in which readBytes()
/// finds them. The folder is not on any disk, and its name depends only on the files' content.
std::filesystem::path holdFiles(const std::map<std::string, std::string>& byName);

/// Throws DataError if the file is missing, unreadable, empty or too large.
std::string readBytes(const InputFile& file, const Task& task = {},
                      std::optional<std::size_t> firstOnly = {});

} // namespace stipple
