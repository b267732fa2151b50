#pragma once

// Each writes the format that the name's ending says, whole or not at all. It throws SettingError for "out"
// if that is not one of those on offer, and DataError if the file cannot be written. Each returns a
// warning if the file does not say what its coordinates are, and otherwise an empty text.

#include "core/analysis/method.h"
#include "core/data/dataset.h"
#include "core/export/number_table.h"

namespace stipple {

/// The endings on offer for a part of an outcome, or without one for events and windows, such as ".csv".
std::vector<std::string> exportFormats(const Part* part = nullptr);

/// The endings that may be on offer for a method's main part, as far as is known before it is computed.
std::vector<std::string> exportFormats(const Method& method);

/// The endings on offer for a single map.
std::vector<std::string> mapFormats();

/// The name's ending. Throws SettingError for `setting` if it is not among the formats.
std::string requireFormat(const std::filesystem::path& path, const std::vector<std::string>& formats,
                          const std::string& setting = "out");

/// `name` is that of the layer or data set within the file.
std::string exportPart(const Part& part, const std::string& name, const PatternCache& cache,
                       const std::filesystem::path& path, bool diagnostics = false);

/// `places` has one for each row, in the pattern's coordinates, or none.
std::string exportTable(const NumberTable& table, std::vector<Point> places, const std::string& name,
                        const PatternCache& cache, const std::filesystem::path& path);

/// Writes the events in the window and period, in the coordinates of their file and with its other columns.
std::string exportEvents(const Dataset& dataset, const std::filesystem::path& path, const Task& task = {});

/// Writes the window in the coordinates of the events' file.
std::string exportWindow(const Dataset& dataset, const std::filesystem::path& path);

} // namespace stipple
