#pragma once

#include "core/io/table.h"

namespace stipple {

struct Columns {
    std::optional<std::size_t> x;
    std::optional<std::size_t> y;
    /// Empty if there are no times.
    std::vector<std::size_t> time;
    /// The names say longitude and latitude.
    bool degrees = false;
    /// What was guessed on thin evidence.
    std::vector<std::string> warnings;
};

/// Names or numbers from 1; what is empty is guessed. `time` may list several with commas, or be "none".
struct ColumnChoice {
    std::string x = {};
    std::string y = {};
    std::string time = {};
};

/// Finds the columns asked for and guesses the rest from names and values. Leaves x or y unset if there are
/// not enough columns of numbers. Throws DataError if a column that was asked for does not exist.
Columns chooseColumns(const Table& table, const ColumnChoice& choice);

/// Throws DataError, naming `setting` as the cure and listing the columns, if there is no such column.
std::size_t requireColumn(const Table& table, std::string_view nameOrNumber, const std::string& setting);

} // namespace stipple
