#pragma once

#include "core/base/interval.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// The cells of one column as the file spelled them, packed end to end.
class TextColumn {
public:
    explicit TextColumn(std::string name = {}) : name_(std::move(name)) {}

    /// A column of numbers that come from memory. They are kept exactly, along with text cells for showing
    /// and filtering.
    static TextColumn ofNumbers(std::string name, std::vector<double> numbers);

    /// Empty unless it was made of numbers.
    const std::vector<double>& numbers() const { return numbers_; }

    /// Empty if the file gives none.
    const std::string& name() const { return name_; }
    std::size_t size() const { return ends_.size() - 1; }

    std::string_view operator[](std::size_t row) const {
        return {bytes_.data() + ends_[row], ends_[row + 1] - ends_[row]};
    }

    void append(std::string_view cell) {
        bytes_.append(cell);
        ends_.push_back(std::uint32_t(bytes_.size()));
    }

    /// All cells, and where each begins, followed by where the last ends.
    const std::string& bytes() const { return bytes_; }
    const std::vector<std::uint32_t>& ends() const { return ends_; }

    /// Makes room to grow by this factor, which saves copying again and again.
    void expectGrowth(double factor);

    /// Appends blank cells up to this many.
    void padTo(std::size_t rows) { ends_.resize(std::max(ends_.size(), rows + 1), ends_.back()); }

    /// Up to some hundreds of the cells that are not missing, from all over the column.
    std::vector<std::string_view> sample() const;

    /// Whether more than half of the sample pass the test.
    template <class Test>
    bool mostly(const Test& test) const {
        const std::vector<std::string_view> cells = sample();
        return 2 * std::ranges::count_if(cells, [&](std::string_view cell) { return bool(test(cell)); }) >
               std::ssize(cells);
    }

private:
    std::string name_;
    std::string bytes_;
    std::vector<std::uint32_t> ends_{0};
    std::vector<double> numbers_;
};

struct Outline;
struct PopulationMap;

/// The data rows of a file, before anything is made of them.
struct Table {
    std::string source;
    std::vector<TextColumn> columns;
    /// Where each row stands in the file, counted from 1.
    std::vector<std::uint32_t> lines;
    /// Ascending rows whose values cannot be matched with the columns, there being too many or too few.
    std::vector<std::size_t> raggedRows;
    /// What `lines` counts.
    std::string rowNoun = "line";
    /// For a file of points, the column of their x; that of y follows it.
    std::optional<std::size_t> geometry;
    /// The points' coordinate system, if the file gives one.
    std::string crs;
    /// The sheet or layer that this is, and all that the file has.
    std::string sheet;
    std::vector<std::string> sheets;
    std::vector<std::string> warnings;
    /// The window and period that come with the events, as in spatstat's and stpp's objects.
    std::shared_ptr<const Outline> ownWindow = {};
    std::optional<Interval> ownPeriod = {};
    /// Set if the file's format says that there are no times, whatever its columns look like.
    bool hasNoTimes = false;
    /// The locations that come with SaTScan's cases, and their populations if those do too. Their x and y are
    /// as in the first two columns.
    std::shared_ptr<const PopulationMap> locations = {};

    std::size_t rows() const { return lines.size(); }

    /// Up to this many rows, taken from all over the table.
    Table sampled(std::size_t most) const;

    /// Records which of the file's sheets this is, with a warning if it is one of several and was not asked
    /// for.
    void setSheet(std::vector<std::string> all, std::size_t own, bool askedFor);

    /// "cases.csv, line 12"
    std::string where(std::size_t row) const;

    /// The column's name in quotation marks, or its number.
    std::string describeColumn(std::size_t column) const;

    /// 'columns "date" and "time"'
    std::string describeColumns(const std::vector<std::size_t>& some) const;
    /// Its bare name, or "Column 3".
    std::string columnLabel(std::size_t column) const;
    /// With commas between them.
    std::string columnLabels(const std::vector<std::size_t>& some) const;

    /// The text by which findColumn() finds the column: its name if that is unambiguous, even within a list,
    /// and otherwise its number.
    std::string referenceTo(std::size_t column) const;

    /// By name, ignoring case if need be, or else by number from 1.
    std::optional<std::size_t> findColumn(std::string_view nameOrNumber) const;
};

/// By name or number from 1. Throws DataError, naming `source`, if there is none.
std::size_t findSheet(const std::vector<std::string>& sheets, const std::string& nameOrNumber,
                      const std::string& source);

/// Throws DataError, naming `source`, if a table of this size is past the limits.
void requireWithinLimits(std::size_t rows, std::size_t columns, const std::string& source);

/// Whether a cell is blank, or one of the usual marks for a missing value.
bool isMissing(std::string_view cell);

} // namespace stipple
