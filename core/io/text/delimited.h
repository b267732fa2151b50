#pragma once

#include "core/io/input_file.h"
#include "core/io/table.h"
#include "core/io/text/record_reader.h"

namespace stipple {

/// Reads UTF-8 text as a table, finding its separator unless given, its titles and its header.
/// Throws DataError, naming `source`, if there is no table or it is past the limits.
Table parseDelimited(std::string_view text, const std::string& source,
                     std::optional<Separator> separator = {}, const Task& task = {});

/// The same for a file in any encoding.
Table readDelimited(const InputFile& file, const Task& task = {});

} // namespace stipple
