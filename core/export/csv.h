#pragma once

#include "core/analysis/request.h"
#include "core/export/number_table.h"

#include <ostream>

namespace stipple {

/// One header row, then numbers that read back exactly and an empty cell where a value is undefined. If the
/// first column stands for dates, they follow as the last.
void writeCsv(std::ostream& out, const NumberTable& table);

/// Writes the columns that tableOf() gives. With `ownColumns`, the columns of the events' file follow.
void writeCsv(std::ostream& out, const EventColumns& events, const PatternCache& cache, bool ownColumns);

/// The header of the table of single events' surfaces.
inline constexpr std::string_view eventSurfacesHeader = "event,r,t,estimate,poisson\n";

/// Writes that table's rows for these events.
void writeCsvRows(std::ostream& out, const EventSurfaces& some, const Pattern& pattern);

/// A number as a cell of CSV; empty if it is undefined.
std::string numberCell(double value);

/// A user's text as a cell of CSV. A spreadsheet would run one that begins like a formula, so that gets an
/// apostrophe.
std::string textCell(std::string_view text);

} // namespace stipple
