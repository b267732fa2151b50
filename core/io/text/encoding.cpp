#include "core/io/text/encoding.h"

#include "core/base/error.h"

#include <iconv.h>
#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <optional>

namespace stipple {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t sampleBytes = 1 << 16;

std::optional<std::string> toUtf8(std::string& bytes, const std::string& encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, decltype(&iconv_close)> converter(handle, iconv_close);
    std::string text;
    std::string block(std::min(sampleBytes, 4 * bytes.size() + 8), '\0');
    char* in = bytes.data();
    for (std::size_t left = bytes.size(); left > 0;) {
        char* out = block.data();
        std::size_t room = block.size();
        if (iconv(handle, &in, &left, &out, &room) == std::size_t(-1) && errno != E2BIG) {
            return std::nullopt;
        }
        text.append(block.data(), out);
    }
    return text;
}

/// Without a mark, UTF-16 shows by the zero half of each digit and separator.
const char* wideEncoding(std::string_view start) {
    constexpr std::array marks{std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                               std::pair{"\0\0\xFE\xFF"sv, "UTF-32BE"}, std::pair{"\xFF\xFE"sv, "UTF-16LE"},
                               std::pair{"\xFE\xFF"sv, "UTF-16BE"}};
    for (const auto& [mark, encoding] : marks) {
        if (start.starts_with(mark)) {
            return encoding;
        }
    }
    std::array<std::size_t, 2> zeros{};
    for (std::size_t k = 0; k < start.size(); ++k) {
        zeros[k % 2] += start[k] == 0 ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) > start.size() / 4 &&
        std::min(zeros[0], zeros[1]) <= start.size() / 50) {
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return nullptr;
}

bool isAscii(std::string_view bytes) {
    char all = 0;
    for (const char byte : bytes) {
        all = char(all | byte);
    }
    return (all & 0x80) == 0;
}

bool looksBinary(std::string_view start) {
    const auto control = [](unsigned char c) { return c < '\t' || (c > '\r' && c < 26); };
    return std::size_t(std::count_if(start.begin(), start.end(), control)) > start.size() / 100;
}

std::string guessCodePage(std::string_view bytes) {
    const auto* const first =
        std::find_if(bytes.begin(), bytes.end(), [](char c) { return (c & 0x80) != 0; });
    bytes = bytes.substr(std::max<std::ptrdiff_t>(first - bytes.begin() - 100, 0), sampleBytes);
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    const std::string name = uchardet_get_charset(detector.get());
    // A few accents among numbers are too little to tell Latin alphabets apart, and Windows is the commonest.
    return name.empty() || name == "ISO-8859-1" || name == "ISO-8859-3" ? "WINDOWS-1252" : name;
}

} // namespace

std::string validUtf8(std::string text) {
    return isAscii(text) || toUtf8(text, "UTF-8") ? text : toUtf8(text, "ISO-8859-1").value_or("");
}

DecodedText decodeText(std::string bytes, const std::string& source) {
    const auto notText = [&] {
        return DataError(source + " is not a text file, or is damaged. Save the data as CSV and open that.");
    };
    DecodedText decoded;
    if (const char* wide = wideEncoding(std::string_view(bytes).substr(0, sampleBytes))) {
        std::optional<std::string> text = toUtf8(bytes, wide);
        if (!text) {
            throw notText();
        }
        bytes = std::move(*text);
    }
    if (looksBinary(std::string_view(bytes).substr(0, sampleBytes))) {
        throw notText();
    }
    if (!isAscii(bytes) && !toUtf8(bytes, "UTF-8")) {
        // Latin-1 comes last because it accepts any bytes.
        for (const std::string& codePage :
             {guessCodePage(bytes), std::string("WINDOWS-1252"), std::string("ISO-8859-1")}) {
            if (std::optional<std::string> text = toUtf8(bytes, codePage)) {
                bytes = std::move(*text);
                decoded.guessedEncoding = codePage;
                break;
            }
        }
    }
    while (bytes.starts_with("\xEF\xBB\xBF")) {
        bytes.erase(0, 3);
    }
    if (bytes.ends_with('\x1A')) { // the end-of-file mark of DOS
        bytes.pop_back();
    }
    decoded.utf8 = std::move(bytes);
    return decoded;
}

} // namespace stipple
