#pragma once

// Each writes the format that the name's ending says, whole or not at all. It throws SettingError for "out"
// if that is not one of those on offer, and DataError if the file cannot be written.

#include "core/analysis/outcome.h"
#include "core/data/dataset.h"
#include "core/export/number_table.h"

namespace stipple {

/// The endings on offer for a part of an outcome, or without one for events and windows, such as ".csv".
std::vector<std::string> exportFormats(const Part* part = nullptr);

/// `name` is that of the layer or data set within the file.
void exportPart(const Part& part, const std::string& name, const PatternCache& cache,
                const std::filesystem::path& path, bool diagnostics = false);

/// `places` has one for each row, in the pattern's coordinates, or none.
void exportTable(const NumberTable& table, std::vector<Point> places, const std::string& name,
                 const PatternCache& cache, const std::filesystem::path& path);

/// Those in the window and period, in the coordinates of their file and with its other columns.
void exportEvents(const Dataset& dataset, const std::filesystem::path& path, const Task& task = {});

/// In the coordinates of the events' file.
void exportWindow(const Dataset& dataset, const std::filesystem::path& path);

} // namespace stipple
