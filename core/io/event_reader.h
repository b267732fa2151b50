#pragma once

#include "core/geometry/pattern.h"
#include "core/io/table.h"

namespace stipple {

/// Names or numbers; an empty one is guessed.
struct ColumnChoice {
    std::string x;
    std::string y;
    std::string time;
};

struct EventRows {
    std::vector<Event> events;
    std::vector<std::string> warnings;
};

/// The rows that have a place and a time; a warning names those that do not.
EventRows readEvents(const Table& table, const ColumnChoice& choice);

} // namespace stipple
