#include "core/io/output_file.h"

#include "core/base/error.h"

#include <cstdio>
#include <random>

#if __has_include(<unistd.h>)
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

std::error_code replace(const fs::path& path, std::string_view bytes) {
    std::error_code problem;
    std::error_code ignored;
    const fs::file_status old = fs::status(path, ignored);
    if (fs::exists(old) && !fs::is_regular_file(old)) { // such as a pipe, which must not be replaced
        return writeTo(path, "wb", bytes, false);
    }
    problem = fs::exists(old) ? writeTo(path, "ab", "", false) : std::error_code();
    if (problem) { // it is protected
        return problem;
    }
    const fs::path target = fs::exists(old) ? fs::canonical(path, ignored) : path; // through any link
    const fs::path draft =
        target.parent_path() / (".stipple-" + std::to_string(std::random_device()()) + ".part");
    problem = writeTo(draft, "wbx", bytes, true);
    if (!problem && fs::exists(old)) {
        fs::permissions(draft, old.permissions(), ignored);
    }
    if (!problem) {
        fs::rename(draft, target, problem);
    }
    fs::remove(draft, ignored);
    return problem;
}

} // namespace

void writeWhole(const fs::path& path, std::string_view bytes) {
    if (const std::error_code problem = replace(path, bytes)) {
        throw DataError(path.string() + " could not be written: " + problem.message() +
                        ". Make room, or choose another folder. Any file of that name is as it was.");
    }
}

} // namespace stipple
