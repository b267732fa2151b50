#pragma once

// What the user should know about how a file was read.

#include "core/data/health.h"
#include "core/io/columns/column_guess.h"
#include "core/io/gis/outline.h"

namespace stipple {

/// 'The place is read from columns "lon" and "lat", and the time from column "date".'
std::string describeReading(const Table& table, const TableReading& reading);

/// The input settings that choose these columns.
Settings settingsFor(const Table& table, const TableReading& reading);

/// A question if other columns would do as well, and notes on those that look like times and are not used.
std::vector<DataNote> notesOnColumns(const Table& table, const Columns& columns, bool timeIsGiven);

/// For plain x and y that look like degrees.
DataNote questionOnDegrees(const Table& table, const Columns& columns);

/// For times that were taken as plain numbers, and could be a spreadsheet's dates.
DataNote questionOnSerials(const Table& table, const Columns& columns);

/// Notes on names in the list that match several features of a boundary file.
std::vector<DataNote> notesOnFeatures(const Outline& outline, const std::string& names);

} // namespace stipple
