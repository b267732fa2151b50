#pragma once

#include "core/pairs/partition.h"

#include <span>

namespace stipple {

// The vector code that takes listed pairs through several shuffles at once.

inline constexpr std::size_t shuffleLanes = 8;
/// This many rows at each end of a table receive the time lags that count nowhere.
inline constexpr std::size_t spareRows = 2;

/// Unordered pairs of places whose distances lie in one piece of the axis.
struct ListedPairs {
    std::vector<std::uint32_t> first;
    std::vector<std::uint32_t> second;
    /// The weights from the first to the second and back; empty if all are 1.
    std::vector<double> there;
    std::vector<double> back;
    /// From -1 to 1 across the piece; empty if the axis has only one term.
    std::vector<double> positions;
};

/// What an edge correction in time makes of an ordered pair.
struct LagWeight {
    enum class Kind {
        None,
        Doubling,      ///< 2 if the lag, turned the other way, would leave the period
        InverseOverlap ///< 1 over the period's length less the lag
    };
    Kind kind = Kind::None;
    Interval period = {0, 1};
    double rounding = 0;

    double operator()(double originTime, double lag) const {
        const double left = period.length() - lag;
        return kind == Kind::Doubling
                   ? (lag > std::min(originTime - period.low, period.high - originTime) + rounding ? 2 : 1)
               : kind == Kind::None ? 1
               : left > 0           ? 1 / left
                                    : 0;
    }
};

/// For each place, one value for each lane. They are cache-aligned.
struct LaneValues {
    const double* times;
    /// Its factors as the first and as the second of a pair; null if all are 1.
    const double* asFirst;
    const double* asSecond;
};

/// Adds the moments of both orders of each pair to a cache-aligned table. That has `columns` powers of the
/// position for each lane, in a row for each piece of time lag, between the spare rows.
void addShuffledPairs(const ListedPairs& pairs, const LaneValues& values, const Partition& lags,
                      const LagWeight& weight, std::size_t columns, double* table);

} // namespace stipple
