#pragma once

#include "core/analysis/result.h"

#include <iosfwd>

namespace stipple {

/// One header row, then a row for each pair of lags, with numbers that read back exactly and an empty
/// cell where a value is undefined.
void writeCsv(std::ostream& out, const Result& result, bool diagnostics);

struct NumberColumn {
    std::string name;
    std::vector<double> values;
};

/// Those that writeCsv() writes, but for dates.
std::vector<NumberColumn> columnsOf(const Result& result, bool diagnostics);

/// Empty if it is undefined.
std::string numberCell(double value);

/// A user's text as a cell of CSV. A spreadsheet would run one that begins like a formula, so that gets an
/// apostrophe.
std::string textCell(std::string_view text);

} // namespace stipple
