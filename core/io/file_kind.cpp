#include "core/io/file_kind.h"

#include "core/base/text.h"

#include <algorithm>

namespace stipple {

using namespace std::string_view_literals;

std::string extensionOf(const std::filesystem::path& path) {
    return lowerCase(path.extension().string());
}

std::optional<InputFile> fileBeside(const InputFile& file, const std::string& extension) {
    std::string capitals = extension;
    std::ranges::transform(capitals, capitals.begin(), [](char c) { return c == '.' ? c : char(c & ~32); });
    for (const std::string& ending : {extension, capitals}) {
        std::error_code ignored;
        if (auto path = std::filesystem::path(file.path).replace_extension(ending);
            !file.content && exists(path, ignored)) {
            return InputFile{path};
        }
    }
    return std::nullopt;
}

InputFile mainFileOf(const InputFile& file) {
    const std::string extension = extensionOf(file.path);
    if (extension == ".dbf" || extension == ".shx" || extension == ".prj" || extension == ".cpg") {
        return fileBeside(file, ".shp").value_or(file);
    }
    return extension == ".geo" ? fileBeside(file, ".cas").value_or(file) : file;
}

FileKind kindOf(const InputFile& file) {
    std::error_code ignored;
    if (!file.content && is_other(std::filesystem::status(file.path, ignored))) {
        return FileKind::Text; // a pipe can be read only once
    }
    std::string start = readBytes(file, {}, 4096);
    for (const auto& [magic, kind] : {std::pair{"PK\3\4"sv, FileKind::Zip},
                                      {"SQLite format 3"sv, FileKind::GeoPackage},
                                      {"\0\0\x27\x0A"sv, FileKind::Shapefile},
                                      {"\xD0\xCF\x11\xE0"sv, FileKind::OldWorkbook}}) {
        if (start.starts_with(magic)) {
            return kind;
        }
    }
    // What is left of the start in any encoding, once byte-order marks and the zeros of UTF-16 are gone.
    std::erase_if(start, [](char c) { return c == 0 || (c & 0x80) != 0; });
    const std::string text = lowerCase(trimmed(start));
    if (text.starts_with('{') || (text.starts_with('[') && extensionOf(file.path) == ".json")) {
        return FileKind::GeoJson;
    }
    if (text.starts_with('<') && text.find("<kml") != std::string::npos) {
        return FileKind::Kml;
    }
    for (const std::string_view word : {"polygon", "multipolygon", "geometrycollection"}) {
        if (text.starts_with(word) &&
            text.find_first_not_of(" \t\r\nzm", word.size()) == text.find_first_of("(e", word.size())) {
            return FileKind::Wkt;
        }
    }
    if (text.starts_with("srid=") || text.starts_with("crs=")) {
        return FileKind::Wkt;
    }
    return extensionOf(file.path) == ".cas" ? FileKind::SatScan : FileKind::Text;
}

} // namespace stipple
