#pragma once

#include "core/io/file_kind.h"
#include "core/io/gis/outline.h"

namespace stipple {

/// The polygons of all layers that share the first one's coordinate system. Nothing for a workbook or a
/// zipped table.
std::optional<Outline> readGisOutline(const InputFile& input, FileKind kind, const Task& task);

/// Well-known text, which may start with "SRID=4326;" or with "CRS=" and any definition.
Outline parseWkt(std::string_view text, const std::string& source);

} // namespace stipple
