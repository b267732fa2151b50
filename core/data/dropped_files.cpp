#include "core/data/dropped_files.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/gis/gis_outline.h"
#include "core/io/readers/column_guess.h"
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
    switch (const FileKind kind = kindOf(file)) {
    case FileKind::Wkt:
        return true;
    case FileKind::SatScan:
    case FileKind::OldWorkbook:
        return false;
    case FileKind::Text:
        return holdsVertices(file, alone, task);
    default:
        const std::optional<Outline> outline = readGisOutline(file, kind, task);
        return outline && !outline->features.empty() && !outline->besidePoints;
    }
}

} // namespace

DroppedFiles sortDroppedFiles(const std::vector<InputFile>& files, const Task& task) {
    std::vector<InputFile> distinct;
    for (const InputFile& file : files) {
        if (const InputFile main = mainFileOf(file); std::ranges::count(distinct, main) == 0) {
            distinct.push_back(main);
        }
    }
    // Those that are plainly windows first, so that a planar table beside one is taken for events.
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
