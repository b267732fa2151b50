#pragma once

// Choosing and sorting events by their rows in the file.

#include "core/geometry/pattern.h"

namespace stipple {

class PatternCache;

Ranks allEvents(const Pattern& pattern);

/// The events in rows such as "1,57,200-210". Throws SettingError for "events" if one is not among the
/// pattern's.
Ranks eventsNamed(const PatternCache& cache, const std::string& rows);

/// The indices into `ranks`, sorted by the rows of their events.
std::vector<std::size_t> inOrderOfRows(const Pattern& pattern, const Ranks& ranks);

/// Sorts all the events by a column of their file, with numbers before text. A column of times sorts by time.
Ranks sortedByColumn(const PatternCache& cache, std::size_t column);
/// Sorts all the events by a value for each. Events without a value come last.
Ranks sortedByValue(std::span<const double> values);

} // namespace stipple
