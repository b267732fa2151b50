#include "core/data/dropped_files.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/columns/column_guess.h"
#include "core/io/compression.h"
#include "core/io/file_kind.h"
#include "core/io/readers/outline_reader.h"
#include "core/io/readers/table_reader.h"

#include <array>

namespace stipple {
namespace {

/// A table without times may hold a planar pattern or vertices. Its name decides, or the file that came with
/// it.
bool holdsVertices(const InputFile& file, bool alone, const Task& task) {
    const std::string name = lowerCase(file.name());
    const auto mentions = [&](const char* word) { return name.find(word) != std::string::npos; };
    if (alone && std::ranges::none_of(std::array{"window", "bound", "border", "outline", "poly", "region"},
                                      mentions)) {
        return false;
    }
    std::error_code ignored;
    if (!file.content && file_size(file.path, ignored) > 20'000'000) {
        return false; // not worth reading twice to find out
    }
    return chooseColumns(readTable(file, {}, task), {}).time.empty();
}

bool holdsWindow(const InputFile& file, bool alone, const Task& task) {
    if (kindOf(decompressed(file, task, 4096)) == FileKind::Text) {
        return holdsVertices(file, alone, task);
    }
    const std::optional<Outline> outline = readPolygons(file, task);
    return outline ? !outline->features.empty() && !outline->besidePoints : holdsVertices(file, alone, task);
}

} // namespace

DroppedFiles sortDroppedFiles(const std::vector<InputFile>& files, const Task& task) {
    std::vector<InputFile> distinct;
    for (const InputFile& file : files) {
        if (const InputFile main = mainFileOf(file); std::ranges::count(distinct, main) == 0) {
            distinct.push_back(main);
        }
    }
    // Files that are plainly boundaries come first, so that a table without times beside one is taken for
    // events.
    std::ranges::stable_partition(distinct, [&](const InputFile& file) {
        return distinct.size() > 1 && holdsWindow(file, true, task);
    });
    DroppedFiles sorted;
    for (const InputFile& file : distinct) {
        const bool window = holdsWindow(file, distinct.size() == 1 || sorted.window.has_value(), task);
        std::optional<InputFile>& place = window ? sorted.window : sorted.events;
        if (place) {
            throw DataError(place->name() + " and " + file.name() + " both hold " +
                            (window ? "a boundary" : "events") +
                            ". Open one file of events at a time, with at most one boundary.");
        }
        place = file;
    }
    return sorted;
}

} // namespace stipple
