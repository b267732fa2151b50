#pragma once

#include "core/analysis/inference/null_model.h"
#include "core/inference/rank_envelope.h"

namespace stipple {

/// The null, which comes first, and how to draw its envelope.
const std::vector<Parameter>& envelopeParameters();

/// How many simulations the settings ask for. Throws SettingError if any of them cannot be used.
std::size_t simulationsWanted(const Settings& settings);

/// Whether the two draw the same patterns, however many and whatever is made of them.
bool drawsAlike(const Comparison& a, const Comparison& b);

/// A statistic of the data, and of patterns drawn under a null with the same lags and bandwidths. A copy is
/// cheap, and can be added to without harm to the original.
class Simulations {
public:
    /// Has none yet. Throws SettingError or DataError, and Cancelled if the task is stopped.
    Simulations(std::shared_ptr<const Study> study, const Statistic& statistic, const Settings& settings,
                const Comparison& comparison, const Task& task = {});

    std::size_t count() const { return replicates_.size(); }
    const NullModel& null() const;

    /// Throws SettingError if so many would take too much memory.
    void requireRoomFor(std::size_t count) const;
    /// Adds until there are so many. The k-th is the same whatever the steps and threads. Throws as the
    /// constructor does, and then keeps those that were done.
    void extendTo(std::size_t count, const Task& task = {});

    /// The data's result with envelopes, the columns "lower" and "upper", the figure "p_value", and their
    /// reading. It takes no more simulations than the settings ask for, and there must be one.
    Result envelope(const Settings& settings, const Task& task = {}) const;

private:
    struct Setup;
    struct Replicate;

    Replicate replicate(std::size_t number, const Task& task) const;
    void warnOfReplicates(std::size_t count, Result& result) const;

    std::shared_ptr<const Setup> setup_;
    std::vector<std::shared_ptr<const Replicate>> replicates_;
};

} // namespace stipple
