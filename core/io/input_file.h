#pragma once

#include "core/base/task.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace stipple {

/// A file to read: one on disk, or bytes in memory under a name.
struct InputFile {
    std::filesystem::path path;
    std::shared_ptr<const std::string> content = nullptr;

    static InputFile inMemory(const std::string& name, std::string bytes) {
        return {name, std::make_shared<const std::string>(std::move(bytes))};
    }

    /// For messages.
    std::string name() const { return path.filename().string(); }

    bool operator==(const InputFile&) const = default;
};

/// Throws DataError if the file is missing, unreadable, empty or too large.
std::string readBytes(const InputFile& file, const Task& task = {},
                      std::optional<std::size_t> firstOnly = {});

} // namespace stipple
