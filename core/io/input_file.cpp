#include "core/io/input_file.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/limits.h"

#include <fstream>

namespace stipple {
namespace {

std::string readFromDisk(const InputFile& file, const Task& task, std::optional<std::size_t> firstOnly) {
    namespace fs = std::filesystem;
    std::error_code problem;
    const fs::file_status status = fs::status(file.path, problem);
    if (status.type() == fs::file_type::not_found) {
        throw DataError(file.path.string() + ": there is no such file. Check the name and the folder.");
    }
    if (fs::is_directory(status)) {
        throw DataError(file.path.string() + " is a folder. Choose a file in it.");
    }
    std::ifstream stream(file.path, std::ios::binary);
    const std::size_t size = fs::is_regular_file(status) ? fs::file_size(file.path, problem) : 0;
    const std::size_t block = firstOnly.value_or(1 << 20);
    std::string bytes;
    reserveLarge(bytes, !firstOnly && size <= limits::fileBytes ? size + block : 0);
    // In blocks, since a pipe has no size and reading may be cancelled.
    while (stream) {
        if (std::max(size, bytes.size()) > limits::fileBytes) {
            throw DataError(file.name() +
                            " is larger than 4 GB. Split it, or remove the columns that are not needed.");
        }
        task.report("Reading", size > 0 ? double(bytes.size()) / double(size) : 0);
        const std::size_t filled = bytes.size();
        bytes.resize(filled + block);
        stream.read(&bytes[filled], std::streamsize(block));
        bytes.resize(filled + stream.gcount());
        if (firstOnly) {
            return bytes;
        }
    }
    if (!stream.eof()) {
        throw DataError(file.path.string() + " cannot be read. Check that you have permission to open it.");
    }
    return bytes;
}

} // namespace

std::string readBytes(const InputFile& file, const Task& task, std::optional<std::size_t> firstOnly) {
    std::string bytes = file.content ? file.content->substr(0, firstOnly.value_or(std::string::npos))
                                     : readFromDisk(file, task, firstOnly);
    if (bytes.empty()) {
        throw DataError(file.name() + " is empty. Choose another file, or save this one again.");
    }
    return bytes;
}

} // namespace stipple
