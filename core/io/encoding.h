#pragma once

#include <string>

namespace stipple {

struct DecodedText {
    std::string utf8;
    /// The legacy code page that was assumed, if one had to be.
    std::string guessedEncoding;
};

/// Decodes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and legacy code pages.
/// Throws DataError, naming `source`, if the bytes are not text.
DecodedText decodeText(std::string bytes, const std::string& source);

} // namespace stipple
