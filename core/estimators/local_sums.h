#pragma once

#include "core/estimators/corrected_pairs.h"
#include "core/geometry/sphere.h"

namespace stipple {

/// The terms of a sum over pairs that start from one origin, for one origin after another. Serves one thread.
class LocalSums {
public:
    /// Partners that this origin must treat specially.
    struct Exceptions {
        std::uint32_t dropped;
        /// This event takes the time of the dropped one.
        std::uint32_t moved = Origin::noEvent;
    };

    /// To be shared by all threads.
    struct Index {
        Index(const Pattern& pattern, const CorrectedPairs& pairs);

        /// Of the events; empty on a flat map.
        std::vector<Direction> directions;
        /// On the sphere the index holds the events as seen from above a pole, which never increases a
        /// distance.
        CellIndex cells;
    };

    LocalSums(const Pattern& pattern, const CorrectedPairs& pairs, const Index& index, const Task& task);

    /// The kernel sums about an origin, as CorrectedPairs::corrected() takes them. They are valid until the
    /// next call. The origin need not be one of the pattern's events: its rank serves only to look up its
    /// intensity.
    const Grid& about(const Origin& origin, LagLimit limit, Exceptions exceptions);

private:
    /// One axis, and the weights of its lags for the latest pair.
    struct Stencil {
        Stencil(const Smoothing& axis, double tie);
        void centreOn(double value, std::size_t lags);

        const Smoothing& smoothing;
        double reach;
        std::size_t first = 0;
        std::vector<double> weights;
    };

    void add(Partners& batch, std::size_t rows, std::size_t columns);
    void cumulate(std::size_t rows, std::size_t columns);

    const Pattern& pattern_;
    std::span<const Direction> directions_;
    Stencil space_;
    Stencil time_;
    Interval distances_;
    PartnerSearch search_;
    Weigher weigh_;
    std::unique_ptr<Partners> single_;
    Grid sums_;
};

/// The distances or time lags that count at any of these lags. Ties are within `rounding`.
Interval supportOf(const Smoothing& smoothing, double rounding);

} // namespace stipple
