#pragma once

#include "core/io/table.h"

namespace stipple {

/// Which columns make the place, and which the time.
struct TableReading {
    std::optional<std::size_t> x = {};
    std::optional<std::size_t> y = {};
    /// Empty if there are no times.
    std::vector<std::size_t> time = {};
    /// The names or the values show that x and y are longitude and latitude.
    bool degrees = false;

    bool operator==(const TableReading&) const = default;
};

/// What the values say about columns whose names do not call them degrees.
struct DegreeEvidence {
    /// Whether the values can be longitude and latitude in this order, and in the other.
    bool asGiven = false;
    bool swapped = false;
    /// Whether they also look like degrees.
    bool likely = false;
    /// Why they must be degrees; empty unless the file settles it.
    std::string reason = {};
};

/// The best reading of a table, and the doubts about it.
struct Columns : TableReading {
    /// Other readings that are nearly as good, or that are worth offering because this one is a mere guess.
    std::vector<TableReading> rivals = {};
    /// The columns of the place were chosen by their position alone.
    bool placeGuessed = false;
    bool timeGuessed = false;
    DegreeEvidence degreeEvidence = {};
    /// The time is a column without a name, whose numbers could be a spreadsheet's dates.
    bool couldBeSerials = false;
    /// The columns that hold dates, parts of dates or times of day, and are not used.
    std::vector<std::size_t> unusedTimes = {};
    std::vector<std::string> warnings = {};
};

/// Names or numbers from 1; what is empty is guessed. `time` may list several with commas, or be "none".
struct ColumnChoice {
    std::string x = {};
    std::string y = {};
    std::string time = {};
    /// Whether the places are in degrees, if that is known.
    std::optional<bool> degrees = {};
};

/// Just the columns that are asked for. Throws DataError if one does not exist.
TableReading columnsAskedFor(const Table& table, const ColumnChoice& choice);

/// The columns that are asked for, with the rest chosen by their names and values. Leaves x and y unset if
/// there are not enough columns of numbers.
Columns chooseColumns(const Table& table, const ColumnChoice& choice);

/// The choice that gives this reading.
ColumnChoice choiceFor(const Table& table, const TableReading& reading);

/// Throws DataError, naming `setting` as the cure and listing the columns, if there is no such column.
std::size_t requireColumn(const Table& table, std::string_view nameOrNumber, const std::string& setting);

} // namespace stipple
