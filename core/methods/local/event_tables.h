#pragma once

// Tables with a row or a surface for each event. Their column "event" is the data row of the file, from 1.

#include "core/methods/local/findings.h"

#include <iosfwd>

namespace stipple {

/// The events in rows such as "1,57,200-210". Throws SettingError for "events" if one is not among the
/// pattern's.
Ranks eventsNamed(const PatternCache& cache, const std::string& rows);

/// The places in `ranks` of its events, in the order of their rows.
std::vector<std::size_t> inOrderOfRows(const Pattern& pattern, const Ranks& ranks);

/// All the events by a column of their file: numbers, then text. The columns of times sort by time.
Ranks sortedByColumn(const PatternCache& cache, std::size_t column);
/// All the events by a value for each, those without one last.
Ranks sortedByValue(std::span<const double> values);

/// With `ownColumns`, those of the events' file follow.
void writeFindings(std::ostream& out, const PatternCache& cache, const EventFindings& findings,
                   bool ownColumns);

/// Writes the chosen events' surfaces, a few at a time, and returns the settings used and the warnings.
Result writeLocalSurfaces(std::ostream& out, const Method& statistic, const Request& request);

} // namespace stipple
