#pragma once

#include "core/base/interval.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace stipple {

/// An axis of distances or time lags, cut into half-open pieces. In each piece the engine sums the powers
/// 0 to terms - 1 of a pair's position, which runs from -1 to 1 across the piece.
class Partition {
public:
    /// Cuts that repeat, so that arithmetic alone finds a pair's piece.
    struct Repeat {
        double period;
        int pieces;   ///< in each period: 1 or 2
        double split; ///< the first piece's share of the period
        /// Whether no kernel reaches into the second piece of each repeat, so that its pairs may be dropped.
        bool hasGaps = false;
    };

    /// From ascending cuts at any spacing.
    Partition(std::vector<double> cuts, int terms);
    Partition(double start, Repeat repeat, std::size_t periods, int terms);

    /// Equal pieces.
    static Partition even(Interval range, std::size_t pieces, int terms);

    std::size_t size() const { return cuts_.size() - 1; }
    int terms() const { return terms_; }
    Interval range() const { return {cuts_.front(), cuts_.back()}; }
    Interval piece(std::size_t k) const { return {cuts_[k], cuts_[k + 1]}; }
    const std::optional<Repeat>& repeat() const { return repeat_; }

    /// With the same cuts, for find().
    Partition searchable() const { return {cuts_, terms_}; }

    /// The piece that holds the value, or the nearest. Only for cuts that do not repeat.
    std::size_t find(double value) const {
        const double slot =
            std::clamp((value - cuts_.front()) * slotsPerUnit_, 0.0, double(guesses_.size() - 1));
        std::size_t k = guesses_[std::size_t(std::int64_t(slot))];
        while (value >= cuts_[k + 1] && k + 1 < size()) {
            ++k;
        }
        return k;
    }

private:
    std::vector<double> cuts_;
    int terms_;
    std::optional<Repeat> repeat_;
    std::vector<std::uint32_t> guesses_;
    double slotsPerUnit_ = 0;
};

} // namespace stipple
