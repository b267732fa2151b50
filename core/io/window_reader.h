#pragma once

#include "core/geometry/window.h"
#include "core/io/input_file.h"

namespace stipple {

/// Reads well-known text, or a table of vertices. Throws DataError, naming the file.
Window readWindow(const InputFile& file, const Task& task = {});

} // namespace stipple
