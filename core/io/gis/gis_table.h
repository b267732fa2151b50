#pragma once

#include "core/io/file_kind.h"
#include "core/io/table.h"

namespace stipple {

/// A sheet of a workbook, or a layer of points with its coordinates as two last columns. Without a `sheet`,
/// the first that has any.
Table readGisTable(const InputFile& input, FileKind kind, const std::string& sheet, const Task& task);

} // namespace stipple
