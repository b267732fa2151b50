#pragma once

#include "core/base/task.h"

#include <map>
#include <optional>
#include <string>

namespace stipple {

/// The content of each entry of a zip file, by its name.
using Archive = std::map<std::string, std::string, std::less<>>;

/// The same entries always give the same bytes.
std::string zipped(const Archive& entries, const Task& task = {});

/// Nothing if it is not a zip file, or if any entry fails its checksum or has another size than it declares.
/// Throws DataError, naming `source`, if it declares more than a project may hold.
std::optional<Archive> unzipped(std::string_view bytes, const std::string& source, const Task& task = {});

/// The zip file with other content for one of its entries; nothing if it is damaged.
std::optional<std::string> withEntry(std::string_view bytes, const std::string& name,
                                     const std::string& content);

} // namespace stipple
