#pragma once

#include "core/data/source.h"

namespace stipple {

/// Files that were opened together, told apart by what they hold.
struct DroppedFiles {
    std::optional<InputFile> events;
    std::optional<InputFile> window;
};

/// A shapefile's parts, and SaTScan's two files, count as one. Throws DataError if a file cannot be read, or
/// if there are two of a kind.
DroppedFiles sortDroppedFiles(const std::vector<InputFile>& files, const Task& task = {});

} // namespace stipple
