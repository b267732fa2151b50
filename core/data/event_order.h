#pragma once

// Choosing and sorting events by their rows in the file.

#include "core/geometry/pattern.h"

namespace stipple {

class PatternCache;

Ranks allEvents(const Pattern& pattern);

/// The events in rows such as "1,57,200-210". Throws SettingError for "events" if one is not among the
/// pattern's.
Ranks eventsNamed(const PatternCache& cache, const std::string& rows);

/// The places in `ranks` of its events, in the order of their rows.
std::vector<std::size_t> inOrderOfRows(const Pattern& pattern, const Ranks& ranks);

/// All the events by a column of their file: numbers, then text. The columns of times sort by time.
Ranks sortedByColumn(const PatternCache& cache, std::size_t column);
/// All the events by a value for each, those without one last.
Ranks sortedByValue(std::span<const double> values);

} // namespace stipple
