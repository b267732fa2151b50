#pragma once

#include "core/io/file_kind.h"
#include "core/io/outline.h"

namespace stipple {

/// The polygons of all layers that share the first one's coordinate system. Nothing for a workbook or a
/// zipped table.
std::optional<Outline> readGisOutline(const InputFile& input, FileKind kind, const Task& task);

} // namespace stipple
