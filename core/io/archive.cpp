#include "core/io/archive.h"

#include "core/base/error.h"
#include "core/io/limits.h"

#include <zip.h>

#include <array>
#include <memory>
#include <vector>

namespace stipple {
namespace {

using Zip = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using Buffer = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

/// Null if it cannot be opened. The caller keeps the ownership of the buffer.
Zip openOn(const Buffer& buffer, int flags) {
    Zip zip(buffer ? zip_open_from_source(buffer.get(), flags, nullptr) : nullptr, zip_discard);
    if (zip) {
        zip_source_keep(buffer.get());
    }
    return zip;
}

/// Only a lack of memory can cause a failure here.
void require(bool done) {
    if (!done) {
        throw std::bad_alloc();
    }
}

/// Closes the archive, which writes it to its buffer.
bool closed(Zip& zip) {
    zip_t* closing = zip.release();
    if (zip_close(closing) != 0) {
        zip.reset(closing);
    }
    return zip == nullptr;
}

std::string contentOf(const Buffer& buffer) {
    zip_stat_t status;
    require(zip_source_stat(buffer.get(), &status) == 0 && zip_source_open(buffer.get()) == 0);
    std::string bytes(status.size, '\0');
    require(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes) &&
            zip_source_close(buffer.get()) == 0);
    return bytes;
}

/// The buffer grows as data arrive, since the declared size may be false.
std::optional<std::string> readEntry(zip_t* zip, const zip_stat_t& status, const Task& task) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(zip, status.index, 0),
                                                                  zip_fclose);
    std::string content;
    std::array<char, 1 << 16> block;
    zip_int64_t count = file ? 1 : -1;
    // The checksum is tested on reading past the end.
    while (count > 0 && content.size() <= status.size) {
        task.check();
        count = zip_fread(file.get(), block.data(), block.size());
        content.append(block.data(), std::max<zip_int64_t>(count, 0));
    }
    return count == 0 && content.size() == status.size ? std::optional(std::move(content)) : std::nullopt;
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
    if (!closed(zip)) {
        task.check();
        require(false);
    }
    return contentOf(buffer);
}

std::optional<Archive> unzipped(std::string_view bytes, const std::string& source, const Task& task) {
    const Buffer buffer(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    const Zip zip = openOn(buffer, ZIP_RDONLY);
    if (!zip) {
        return std::nullopt;
    }
    std::vector<zip_stat_t> listed(zip_get_num_entries(zip.get(), 0));
    std::size_t room = std::min(limits::projectBytes, limits::projectRatio * bytes.size());
    for (std::size_t index = 0; index < listed.size(); ++index) {
        if (zip_stat_index(zip.get(), index, 0, &listed[index]) != 0) {
            return std::nullopt;
        }
        if (listed[index].size > room) {
            throw DataError(source + " claims to unpack to more than 8 GB, or more than 250 times its size. "
                                     "It is damaged, or was not saved by Stipple. Open another copy of it.");
        }
        room -= listed[index].size;
    }
    Archive entries;
    for (const zip_stat_t& status : listed) {
        task.report("Reading", double(status.index) / double(listed.size()));
        std::optional<std::string> content = readEntry(zip.get(), status, task);
        if (!content) {
            return std::nullopt;
        }
        entries[status.name] = std::move(*content);
    }
    return entries;
}

std::optional<std::string> withEntry(std::string_view bytes, const std::string& name,
                                     const std::string& content) {
    // It is copied, still compressed, since libzip 1.7 frees the caller's bytes if they are changed in place.
    const Buffer given(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    const Zip old = openOn(given, ZIP_RDONLY);
    const Buffer buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    Zip zip = openOn(buffer, ZIP_TRUNCATE);
    const auto add = [&](const char* entry, zip_source_t* source) {
        const bool added = entry != nullptr && source != nullptr &&
                           zip_file_add(zip.get(), entry, source, ZIP_FL_OVERWRITE) >= 0;
        zip_source_free(added ? nullptr : source);
        return added;
    };
    bool sound = old && zip;
    for (zip_int64_t index = 0; sound && index < zip_get_num_entries(old.get(), 0); ++index) {
        sound = add(zip_get_name(old.get(), index, 0), zip_source_zip(zip.get(), old.get(), index, 0, 0, -1));
    }
    if (!sound || !add(name.c_str(), zip_source_buffer(zip.get(), content.data(), content.size(), 0)) ||
        !closed(zip)) {
        return std::nullopt;
    }
    return contentOf(buffer);
}

} // namespace stipple
