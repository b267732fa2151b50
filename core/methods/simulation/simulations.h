#pragma once

#include "core/inference/rank_envelope.h"
#include "core/methods/simulation/null_model.h"

namespace stipple {

class SharedShuffles;

/// The null, which comes first, and how to draw its envelope.
const std::vector<Parameter>& envelopeParameters();

/// How many simulations the settings ask for. Throws SettingError if any of them cannot be used.
std::size_t simulationsWanted(const Settings& settings);

/// Whether the two comparisons draw the same patterns, whatever their number and kind of envelope.
bool drawsAlike(const Comparison& a, const Comparison& b);

/// A statistic of the data, and of patterns drawn under a null with the same lags and bandwidths. A copy is
/// cheap, and can be added to without harm to the original.
class Simulations {
public:
    /// Starts without any simulations. Throws SettingError or DataError, and Cancelled if the task is
    /// stopped.
    Simulations(std::shared_ptr<const PatternCache> cache, const Method& statistic, const Settings& settings,
                const Comparison& comparison, const Task& task = {});

    std::size_t count() const { return replicates_.size(); }

    /// Throws SettingError if so many would take too much memory.
    void requireRoomFor(std::size_t count) const;
    /// Adds simulations until there are this many. The k-th is the same whatever the steps and threads.
    /// Throws as the constructor does, and then keeps those that were done.
    void extendTo(std::size_t count, const Task& task = {});

    /// Ranks no more simulations than the settings ask for. There must be at least one.
    RankedSimulations ranked(const Settings& settings, const Task& task = {}) const;
    /// For RankedSimulations::otherSmoothing, from up to 199 further simulations for each. It is empty if the
    /// null has no smoothed trend, or the settings do not want it.
    std::vector<double> pValuesWithOtherSmoothing(const Settings& settings, const Task& task) const;
    /// The data's outcome with envelopes, the columns "lower" and "upper", the figure "p_value", and their
    /// reading. Throws DataError if what was ranked had other cells.
    Outcome envelope(const RankedSimulations& ranked, const Settings& settings) const;

private:
    struct Setup;
    struct Replicate;

    Replicate replicate(std::size_t number, const Task& task) const;
    /// So many from `first` on.
    std::vector<Replicate> batch(std::size_t first, std::size_t count, const Task& task) const;
    /// Null unless the null shuffles, and sharing the sums helps.
    const SharedShuffles* sharedShuffles(const Task& task) const;
    void addInTeam(std::size_t more, const Task& task);

    std::shared_ptr<const Setup> setup_;
    std::vector<std::shared_ptr<const Replicate>> replicates_;
};

} // namespace stipple
