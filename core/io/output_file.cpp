#include "core/io/output_file.h"

#include "core/base/error.h"
#include "core/io/temporary_path.h"

#include <cstdio>
#include <fstream>

#if __has_include(<unistd.h>)
#include <fcntl.h>
#include <unistd.h>
#endif

namespace stipple {
namespace {

namespace fs = std::filesystem;

std::error_code lastError() {
    return {errno, std::generic_category()};
}

/// `durable` waits until the bytes are on the disk, or a power cut could leave the new name on an empty file.
std::error_code writeTo(const fs::path& path, const char* mode, std::string_view bytes,
                        [[maybe_unused]] bool durable) {
    std::FILE* file = std::fopen(path.string().c_str(), mode);
    if (file == nullptr) {
        return lastError();
    }
    bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() && std::fflush(file) == 0;
#if __has_include(<unistd.h>)
    written = written && (!durable || fsync(fileno(file)) == 0);
#endif
    const std::error_code problem = written ? std::error_code() : lastError();
    return std::fclose(file) != 0 && !problem ? lastError() : problem;
}

fs::path folderOf(const fs::path& file) {
    return file.has_parent_path() ? file.parent_path() : ".";
}

/// A new name is on the disk only once its folder is. Until then a power cut could bring the old file back.
void syncFolder([[maybe_unused]] const fs::path& folder) {
#if __has_include(<unistd.h>)
    if (const int handle = open(folder.c_str(), O_RDONLY); handle >= 0) {
        fsync(handle); // some file systems cannot
        close(handle);
    }
#endif
}

DataError unwritable(const fs::path& path, const std::error_code& problem) {
    return DataError(path.string() + " could not be written: " + problem.message() +
                     ". Make room, or choose another folder. Any file of that name is as it was.");
}

/// The file that the path leads to, through any links.
fs::path targetOf(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored) ? fs::canonical(path, ignored) : path;
}

/// Whether it is a device or a pipe, which must not be replaced.
bool isDevice(const fs::path& path) {
    std::error_code ignored;
    return fs::is_other(fs::status(path, ignored));
}

/// An empty file beside the target, unless there is a problem with either.
TemporaryPath draftFor(const fs::path& target, std::error_code& problem) {
    std::error_code ignored;
    problem = fs::exists(target, ignored) ? writeTo(target, "ab", "", false)
                                          : std::error_code(); // it may be protected
    return {folderOf(target), ".part",
            [&](const fs::path& draft) { problem = problem ? problem : writeTo(draft, "wbx", "", false); }};
}

/// fill(file, isDraft) writes the content.
std::error_code replace(const fs::path& path,
                        const std::function<std::error_code(const fs::path&, bool)>& fill) {
    if (isDevice(path)) {
        return fill(path, false);
    }
    std::error_code problem;
    std::error_code ignored;
    const fs::path target = targetOf(path);
    const TemporaryPath draft = draftFor(target, problem);
    problem = problem ? problem : fill(draft.path(), true);
    if (!problem && fs::exists(target, ignored)) {
        fs::permissions(draft.path(), fs::status(target, ignored).permissions(), ignored);
    }
    if (!problem) {
        fs::rename(draft.path(), target, problem);
        syncFolder(folderOf(target));
    }
    return problem;
}

} // namespace

void writeWhole(const fs::path& path, std::string_view bytes) {
    const auto fill = [&](const fs::path& file, bool isDraft) {
        return writeTo(file, isDraft ? "r+b" : "wb", bytes, isDraft);
    };
    if (const std::error_code problem = replace(path, fill)) {
        throw unwritable(path, problem);
    }
}

void streamWhole(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    const auto fill = [&](const fs::path& file, bool isDraft) {
        std::ofstream stream(file, std::ios::binary);
        write(stream);
        stream.close();
        if (!stream) {
            return std::make_error_code(std::errc::io_error);
        }
        return isDraft ? writeTo(file, "ab", "", true) : std::error_code();
    };
    if (const std::error_code problem = replace(path, fill)) {
        throw unwritable(path, problem);
    }
}

bool isSameFile(const fs::path& a, const fs::path& b) {
    std::error_code ignored;
    return !isDevice(a) &&
           (fs::equivalent(a, b, ignored) || fs::weakly_canonical(fs::absolute(a, ignored), ignored) ==
                                                 fs::weakly_canonical(fs::absolute(b, ignored), ignored));
}

void requireWritable(const fs::path& path, const std::vector<fs::path>& inputs, const std::string& setting) {
    std::error_code problem;
    for (const fs::path& input : inputs) {
        if (fs::exists(input, problem) && isSameFile(path, input)) {
            throw SettingError(
                setting, path.string() +
                             (path.filename() == input.filename()
                                  ? ""
                                  : " is the same file as " + input.filename().string() + ", which") +
                             " is one of the inputs, and writing would destroy it. Choose another name.");
        }
    }
    if (!fs::is_directory(folderOf(path), problem)) {
        throw DataError(path.string() + " could not be written: there is no folder " +
                        folderOf(path).string() + ". Make it, or choose another.");
    }
    if (!isDevice(path)) {
        draftFor(targetOf(path), problem);
    }
    if (problem) {
        throw unwritable(path, problem);
    }
}

} // namespace stipple
