#pragma once

#include "core/analysis/result.h"

#include <iosfwd>

namespace stipple {

/// One header row, then a row for each pair of lags, with numbers that read back exactly and an empty
/// cell where a value is undefined.
void writeCsv(std::ostream& out, const Result& result, bool diagnostics);

} // namespace stipple
