#pragma once

// Scores for how strongly a column's name and cells suggest that it is the time.

#include "core/io/columns/column_profile.h"

namespace stipple {

/// Marks on the scale of scores. Having no time scores 0, a time in plain numbers up to 3, any whole date 4,
/// and a name adds to that.
namespace time_scores {
inline constexpr double lesserTimes = 3.4;
inline constexpr double wellNamedDates = 6;
inline constexpr double certain = 9;
} // namespace time_scores

/// Enough for any real table, and a bound on the work for the others.
inline constexpr std::size_t mostTimeCandidates = 24;

/// Columns that may hold the events' time.
struct TimeCandidate {
    /// Empty for a pattern of places alone.
    std::vector<std::size_t> columns;
    double score = 0;
    bool dated = false;
};

/// The dates of the events, in one column or several, which a time of day may complete.
struct DateSource {
    std::vector<std::size_t> columns;
    double score;
    bool takesClock;
};

std::vector<DateSource> dateSources(const TableProfile& profile);

/// Nothing unless the column holds dates by itself.
std::optional<double> scoreAsDates(const TableProfile& profile, std::size_t k);

/// Nothing unless the column may be a time in plain numbers, or a year alone.
std::optional<double> scoreAsNumbers(const TableProfile& profile, std::size_t k);

/// Whether the column has dates, parts of them or times of day, and so should be named if it is not used.
bool looksLikeTime(const TableProfile& profile, std::size_t column);

} // namespace stipple
