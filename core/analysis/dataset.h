#pragma once

#include "core/analysis/source.h"
#include "core/geometry/pattern.h"

namespace stipple {

class Study;

/// A pattern as loaded, with what was learnt on the way.
struct Dataset {
    std::string name;
    Source source;
    std::shared_ptr<const Study> study;
    /// Data rows in the file.
    std::size_t rows = 0;
    /// Rows with a place and a time.
    std::size_t usable = 0;
    /// Rows that repeat an earlier place and time.
    std::size_t duplicates = 0;
    /// Over the usable rows.
    Interval times;
    std::vector<std::string> warnings;

    const Pattern& pattern() const;
};

/// Throws DataError or SettingError, and Cancelled if the task is stopped.
Dataset loadDataset(const Source& source, const Task& task = {});

} // namespace stipple
