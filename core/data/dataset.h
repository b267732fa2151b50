#pragma once

#include "core/data/georeference.h"
#include "core/data/health.h"

namespace stipple {

class PatternCache;

/// A pattern as loaded, with what was learnt on the way.
struct Dataset {
    std::string name;
    /// The source, with its files already read.
    Source source;
    std::shared_ptr<const PatternCache> cache;
    /// How the rows were read. The events themselves have gone into the pattern.
    EventRows rows;
    std::optional<Georeference> georeference;
    /// Rows with a place and a time.
    std::size_t usable = 0;
    /// Rows that repeat an earlier place and time, removed or not.
    std::size_t duplicates = 0;
    /// Rows that repeat an earlier place.
    std::size_t repeatedPlaces = 0;
    /// The range of the times in the usable rows.
    Interval times;
    std::vector<DataNote> notes;

    const Pattern& pattern() const;
    std::vector<std::string> warnings() const;
    /// Whether it is not clear how the file is to be read.
    bool hasQuestion() const { return std::ranges::any_of(notes, &DataNote::isQuestion); }

    /// Whether it was simulated, and has not been given another window or period since.
    bool keepsSimulationFrame() const;

    /// The source with other polygons as its window, given in the pattern's coordinates.
    Source withWindow(std::vector<Polygon> polygons) const;
    /// A period as the setting "time-range" takes it.
    std::string periodText(const Interval& period) const;

    /// A source with only the events in the window and period. The window and period stay as they are.
    Source cropped() const;
    /// The same, with only some of those events.
    Source selected(const Ranks& ranks) const;
    /// A source whose filter has one more condition, as rowsMeeting() takes it.
    Source filtered(const std::string& condition) const;
};

/// The columns that loadDataset() would use. The source's files must have been read.
Columns columnsOf(const Source& source);

/// Throws DataError or SettingError, and Cancelled if the task is stopped.
Dataset loadDataset(Source source, const Task& task = {});

/// Like loadDataset(), for when only the window and period are needed. It accepts any number of events.
Dataset loadFrame(Source source, const Task& task = {});

} // namespace stipple
