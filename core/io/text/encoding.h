#pragma once

#include "core/io/input_file.h"

namespace stipple {

struct DecodedText {
    std::string utf8;
    /// The legacy code page that was assumed, if one had to be.
    std::string guessedEncoding;
};

/// Decodes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and legacy code pages.
/// Throws DataError, naming `source`, if the bytes are not text.
DecodedText decodeText(std::string bytes, const std::string& source);

inline DecodedText readText(const InputFile& file, const Task& task) {
    return decodeText(readBytes(file, task), file.name());
}

/// The text if it is UTF-8, and otherwise what it says in Latin-1.
std::string validUtf8(std::string text);

} // namespace stipple
