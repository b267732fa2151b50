#pragma once

#include "core/io/input_file.h"

namespace stipple {

/// The file's content if it is compressed with gzip, bzip2, xz or zstd, or is a pipe, which can be read only
/// once; otherwise the file itself. Throws DataError if it is damaged or unpacks to more than the limit.
InputFile decompressed(const InputFile& file, const Task& task = {},
                       std::optional<std::size_t> firstOnly = {});

/// A file that was unpacked from another, under its own name. Throws DataError if it is nested in too many
/// archives.
InputFile unpackedFrom(const InputFile& file, const std::filesystem::path& name, std::string bytes);

} // namespace stipple
