#include "core/io/archive.h"

#include "core/io/limits.h"

#include <zip.h>

#include <memory>

namespace stipple {
namespace {

using Zip = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using Buffer = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

/// Null if it cannot be opened. The buffer stays the caller's.
Zip openOn(const Buffer& buffer, int flags) {
    Zip zip(buffer ? zip_open_from_source(buffer.get(), flags, nullptr) : nullptr, zip_discard);
    if (zip) {
        zip_source_keep(buffer.get());
    }
    return zip;
}

/// Nothing but memory can fail here.
void require(bool done) {
    if (!done) {
        throw std::bad_alloc();
    }
}

} // namespace

std::string zipped(const Archive& entries, const Task& task) {
    const Buffer buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    Zip zip = openOn(buffer, ZIP_TRUNCATE);
    require(zip != nullptr);
    for (const auto& [name, content] : entries) {
        const zip_int64_t index =
            zip_file_add(zip.get(), name.c_str(),
                         zip_source_buffer(zip.get(), content.data(), content.size(), 0), ZIP_FL_ENC_UTF_8);
        constexpr zip_uint16_t firstOf1980 = 1 << 5 | 1;
        require(index >= 0 && zip_set_file_compression(zip.get(), index, ZIP_CM_DEFLATE, 1) == 0 &&
                zip_file_set_dostime(zip.get(), index, 0, firstOf1980, 0) == 0);
    }
    std::stop_token stop = task.stop;
    const auto stopped = [](zip_t* /*zip*/, void* token) {
        return int(static_cast<std::stop_token*>(token)->stop_requested());
    };
    zip_register_cancel_callback_with_state(zip.get(), stopped, nullptr, &stop);
    zip_t* closing = zip.release();
    if (zip_close(closing) != 0) {
        zip.reset(closing);
        task.check();
        require(false);
    }
    zip_stat_t status;
    require(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
    std::string bytes(status.size, '\0');
    require(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes) &&
            zip_source_close(buffer.get()) == 0);
    return bytes;
}

std::optional<Archive> unzipped(std::string_view bytes, const Task& task) {
    const Buffer buffer(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    const Zip zip = openOn(buffer, ZIP_RDONLY);
    if (!zip) {
        return std::nullopt;
    }
    Archive entries;
    std::size_t total = 0;
    const zip_int64_t count = zip_get_num_entries(zip.get(), 0);
    for (zip_int64_t index = 0; index < count; ++index) {
        task.report("Reading", double(index) / double(count));
        zip_stat_t status;
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip.get(), index, 0),
                                                                      zip_fclose);
        // Deflate shrinks nothing by more than about a thousand times.
        if (!file || zip_stat_index(zip.get(), index, 0, &status) != 0 || status.size > limits::fileBytes ||
            total + status.size > 1100 * bytes.size()) {
            return std::nullopt;
        }
        total += status.size;
        // The checksum is tested on reading past the end.
        std::string content(status.size, '\0');
        char beyond = 0;
        if (zip_fread(file.get(), content.data(), content.size()) != std::ssize(content) ||
            zip_fread(file.get(), &beyond, 1) != 0) {
            return std::nullopt;
        }
        entries[status.name] = std::move(content);
    }
    return entries;
}

} // namespace stipple
