#include "core/io/input_file.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/io/limits.h"

#include <fstream>
#include <iomanip>
#include <mutex>
#include <sstream>

namespace stipple {
namespace {

constexpr std::string_view heldPrefix = "project:";
constexpr int heldDigits = 16;

bool isHeld(const std::filesystem::path& path) {
    const std::string text = path.generic_string();
    return text.starts_with(heldPrefix) && text.find('/') == heldPrefix.size() + heldDigits;
}

class HeldFiles {
public:
    static HeldFiles& all() {
        static HeldFiles files;
        return files;
    }

    void add(const std::filesystem::path& path, const std::string& bytes) {
        const std::scoped_lock lock(mutex_);
        files_[path] = std::make_shared<const std::string>(bytes);
    }

    std::shared_ptr<const std::string> find(const std::filesystem::path& path) {
        const std::scoped_lock lock(mutex_);
        return files_.contains(path) ? files_.at(path) : nullptr;
    }

private:
    std::mutex mutex_;
    std::map<std::filesystem::path, std::shared_ptr<const std::string>> files_;
};

std::string readFromDisk(const InputFile& file, const Task& task, std::optional<std::size_t> firstOnly) {
    namespace fs = std::filesystem;
    std::error_code problem;
    const fs::file_status status = fs::status(file.path, problem);
    if (status.type() == fs::file_type::not_found) {
        throw DataError(
            file.path == "-"
                ? "Only the events can be read from standard input. Name a file in place of \"-\"."
                : file.path.string() + ": there is no such file. Check the name and the folder.");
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

bool InputFile::exists() const {
    std::error_code ignored;
    return content || (isHeld(path) ? HeldFiles::all().find(path) != nullptr
                                    : std::filesystem::is_regular_file(path, ignored));
}

std::filesystem::path holdFiles(const std::map<std::string, std::string>& byName) {
    std::uint64_t hash = 0;
    for (const auto& [name, bytes] : byName) {
        hash = 31 * (31 * hash + std::hash<std::string>()(name)) + std::hash<std::string>()(bytes);
    }
    std::ostringstream text;
    text << heldPrefix << std::hex << std::setfill('0') << std::setw(heldDigits) << hash;
    std::filesystem::path folder = text.str();
    for (const auto& [name, bytes] : byName) {
        HeldFiles::all().add(folder / name, bytes);
    }
    return folder;
}

std::string readBytes(const InputFile& file, const Task& task, std::optional<std::size_t> firstOnly) {
    const std::shared_ptr<const std::string> content =
        !file.content && isHeld(file.path) ? HeldFiles::all().find(file.path) : file.content;
    if (!content && isHeld(file.path)) {
        throw DataError(
            "The project names " + inQuotes(file.name()) +
            " but does not hold it, and may not read files outside itself. Choose the file again.");
    }
    std::string bytes = content ? content->substr(0, firstOnly.value_or(std::string::npos))
                                : readFromDisk(file, task, firstOnly);
    if (bytes.empty()) {
        throw DataError(file.name() + " is empty. Choose another file, or save this one again.");
    }
    return bytes;
}

} // namespace stipple
