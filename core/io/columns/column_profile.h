#pragma once

#include "core/io/column_names.h"
#include "core/io/text/time_column.h"

namespace stipple {

/// What one column looks like, by its name and a sample of its cells.
struct ColumnProfile {
    explicit ColumnProfile(const TextColumn& column);

    NameMeaning name;
    /// The numbers in the sample; none unless most cells are numbers.
    std::vector<double> numbers;
    /// The range of those numbers, without outliers and codes for an unknown place.
    Interval range;
    /// How many digits follow the decimal mark in a typical cell.
    std::size_t decimals = 0;
    TimeFormat format = TimeFormat::Number;
    bool writtenDates = false;
    /// Times of day such as 14:05.
    bool writtenClocks = false;
    /// Whole numbers that are all valid as HHMM or HHMMSS.
    bool fitsDigitClocks = false;
    /// There are so many such numbers, or they have such a name, that they can hardly be anything but clock
    /// times.
    bool digitClocks = false;
    /// It counts 1, 2, 3, or is an identifier by its name.
    bool identifies = false;

    bool isNumeric() const { return !numbers.empty(); }
    /// Whether nearly all its numbers lie in the range, apart from codes for an unknown time of day.
    bool keepsTo(const Interval& allowed, bool whole) const;
    /// How much its name speaks for it, among columns whose names have the same role.
    double nameScore() const;
    /// Whether its name counts against it, as "updated" does.
    bool isDecoy() const { return nameScore() < 0; }
};

/// A table with the evidence on which its columns are chosen.
struct TableProfile {
    explicit TableProfile(const Table& whole);

    const Table& table;
    /// Some hundreds of its rows, on which a choice can be tried.
    Table sample;
    std::vector<ColumnProfile> columns;
    bool hasHeader = false;
};

/// What is left of a score if only this share of the rows has a value.
inline double discounted(double score, double filledShare) {
    return score * (0.4 + 0.6 * filledShare);
}

} // namespace stipple
