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

/// Which rows meet all of the conditions, one to a line: COLUMN=A,B for some values, quoted as in CSV if need
/// be, or COLUMN=LOW..HIGH for a range of numbers, with either end optional.
/// Throws SettingError or DataError for the setting "keep".
std::vector<bool> rowsMeeting(const Table& table, std::string_view conditions);

} // namespace stipple
