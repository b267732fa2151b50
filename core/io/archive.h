#pragma once

#include "core/base/task.h"

#include <map>
#include <optional>
#include <string>

namespace stipple {

/// The content of each entry of a zip file, by its name.
using Archive = std::map<std::string, std::string, std::less<>>;

/// The same bytes for the same entries.
std::string zipped(const Archive& entries, const Task& task = {});

/// Nothing if it is not a zip file, or if any entry fails its checksum.
std::optional<Archive> unzipped(std::string_view bytes, const Task& task = {});

} // namespace stipple
