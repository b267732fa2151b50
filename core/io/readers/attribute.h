#pragma once

#include "core/base/interval.h"
#include "core/io/table.h"

namespace stipple {

/// A column as something to colour or filter by: numbers, or categories.
struct Attribute {
    static constexpr std::size_t mostCategories = 1000;

    std::string name;
    /// For each row its number, or the index of its category. NaN where it has none, or a rarer category.
    std::vector<double> values;
    Interval range;
    /// The commonest first. Empty for numbers, unless they take very few values.
    std::vector<std::string> categories;
    std::vector<std::size_t> counts;
};

Attribute readAttribute(const Table& table, std::size_t column);

/// The columns whose values repeat, and so divide the rows into groups. The likeliest to be a kind of event
/// comes first.
std::vector<std::size_t> groupingColumns(const Table& table, const std::vector<std::size_t>& except);

/// Which rows meet all of the conditions, one to a line: COLUMN=A,B for some values, quoted as in CSV if need
/// be, or COLUMN=LOW..HIGH for a range of numbers, with either end optional.
/// Throws SettingError or DataError for that setting.
std::vector<bool> rowsMeeting(const Table& table, std::string_view conditions,
                              const std::string& setting = "keep");

/// The condition that a column has one of these values.
std::string conditionOn(const Table& table, std::size_t column, const std::vector<std::string>& values);

/// A condition as people would read it, such as "type: B, C".
std::string conditionText(std::string_view condition);

} // namespace stipple
