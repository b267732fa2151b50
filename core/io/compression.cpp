#include "core/io/compression.h"

#include "core/base/error.h"
#include "core/io/limits.h"

#include <archive.h>
#include <array>
#include <zlib.h>

namespace stipple {
namespace {

/// Fills a block with the next bytes, and says how many there were: 0 at the end, and below 0 if it is
/// damaged.
using BlockReader = std::function<std::ptrdiff_t(char*, std::size_t)>;

bool isGzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B\x08");
}

bool isCompressed(std::string_view bytes) {
    const bool bzip2 = bytes.starts_with("BZh") && bytes.size() > 10 && bytes.substr(4, 6) == "1AY&SY";
    return isGzip(bytes) || bzip2 ||
           bytes.starts_with("\xFD"
                             "7zXZ") ||
           bytes.starts_with("\x28\xB5\x2F\xFD");
}

/// Uses zlib directly, since libarchive does not test gzip's checksum.
BlockReader gzipReader(std::string& packed) {
    const std::shared_ptr<z_stream> stream(new z_stream{}, [](z_stream* own) {
        inflateEnd(own);
        delete own;
    });
    stream->next_in = reinterpret_cast<Bytef*>(packed.data());
    stream->avail_in = uInt(packed.size());
    constexpr int withGzipHeader = MAX_WBITS + 16;
    return
        [stream, status = inflateInit2(stream.get(), withGzipHeader)](char* block, std::size_t size) mutable {
            stream->next_out = reinterpret_cast<Bytef*>(block);
            stream->avail_out = uInt(size);
            while (status == Z_OK && stream->avail_out > 0) {
                status = inflate(stream.get(), Z_NO_FLUSH);
                // Several gzip files joined end to end count as one.
                if (status == Z_STREAM_END &&
                    isGzip({reinterpret_cast<const char*>(stream->next_in), stream->avail_in})) {
                    status = inflateReset(stream.get());
                }
            }
            return status == Z_OK || status == Z_STREAM_END ? std::ptrdiff_t(size - stream->avail_out) : -1;
        };
}

BlockReader libarchiveReader(const std::string& packed) {
    const std::shared_ptr<archive> reader(archive_read_new(), archive_read_free);
    archive_entry* entry = nullptr;
    // Anything but OK means that a filter would run another program.
    const bool open = archive_read_support_filter_bzip2(reader.get()) == ARCHIVE_OK &&
                      archive_read_support_filter_xz(reader.get()) == ARCHIVE_OK &&
                      archive_read_support_filter_zstd(reader.get()) == ARCHIVE_OK &&
                      archive_read_support_format_raw(reader.get()) == ARCHIVE_OK &&
                      archive_read_open_memory(reader.get(), packed.data(), packed.size()) == ARCHIVE_OK &&
                      archive_filter_code(reader.get(), 0) != ARCHIVE_FILTER_NONE &&
                      archive_read_next_header(reader.get(), &entry) == ARCHIVE_OK;
    return [=](char* block, std::size_t size) {
        return open ? archive_read_data(reader.get(), block, size) : -1;
    };
}

std::string unpack(std::string packed, const std::string& name, const Task& task, std::size_t enough) {
    const BlockReader read = isGzip(packed) ? gzipReader(packed) : libarchiveReader(packed);
    std::string bytes;
    std::array<char, 1 << 16> block{};
    while (bytes.size() < enough) {
        task.report("Unpacking", 0);
        const std::ptrdiff_t count = read(block.data(), block.size());
        if (count < 0) {
            throw DataError(name +
                            " is damaged or cut short, and cannot be unpacked. Get a whole copy of it.");
        }
        if (count == 0) {
            break;
        }
        if (bytes.size() + count > limits::unpackedBytes) {
            throw DataError(name + " unpacks to more than 1 GB. Unpack it first, or save less in it.");
        }
        bytes.append(block.data(), count);
    }
    return bytes;
}

} // namespace

InputFile unpackedFrom(const InputFile& file, const std::filesystem::path& name, std::string bytes) {
    if (file.timesUnpacked == limits::packings) {
        throw DataError(file.name() +
                        " is nested in more than three archives. Unpack it and open the data file.");
    }
    return {name, std::make_shared<const std::string>(std::move(bytes)), file.timesUnpacked + 1};
}

InputFile decompressed(const InputFile& file, const Task& task, std::optional<std::size_t> firstOnly) {
    std::error_code ignored;
    InputFile inner = file;
    if (!file.content && is_other(std::filesystem::status(file.path, ignored))) {
        inner.content = std::make_shared<const std::string>(readBytes(file, task));
    }
    while (isCompressed(readBytes(inner, task, 16))) {
        std::string bytes = unpack(readBytes(inner, task), file.name(), task, firstOnly.value_or(SIZE_MAX));
        if (firstOnly && isCompressed(bytes)) {
            return decompressed(file, task);
        }
        inner = unpackedFrom(inner, file.path, std::move(bytes));
    }
    return inner;
}

} // namespace stipple
