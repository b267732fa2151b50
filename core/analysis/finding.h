#pragma once

#include "core/analysis/method.h"

namespace stipple {

class Simulations;

/// What is asked of one pattern. It holds all that the answer depends on, so any thread can work on a copy.
struct Analysis {
    std::shared_ptr<const PatternCache> cache;
    const Method* method = nullptr;
    /// The settings as they were given, without the defaults.
    Settings settings = {};
    /// For a method that takes a selection; null for all events.
    std::shared_ptr<const Ranks> chosen = {};
    /// Set if the statistic is to be tested against simulations.
    std::optional<Comparison> comparison = {};

    bool operator==(const Analysis&) const = default;
};

/// An analysis with its answer. Copies are cheap.
struct Finding : Analysis {
    /// Null only in an empty finding.
    std::shared_ptr<const Outcome> outcome = {};
    FormHints hints = {};
    /// With a comparison, what its envelope was made of.
    std::shared_ptr<const RankedSimulations> ranked = {};
    /// With a comparison, the simulations themselves, so that a later run can add to them. Projects do not
    /// save them.
    std::shared_ptr<const Simulations> simulations = {};

    const Analysis& analysis() const { return *this; }

    /// Whether the cells of the outcome are made of pairs of events. The next two functions require that.
    bool hasPairs() const { return outcome && method->pairs.shell && outcome->find<Tabulation>() != nullptr; }
    Shell shellOf(std::size_t cell) const { return method->pairs.shell(*outcome, cell); }

    /// Only pairs from the events of `origins` are found, unless that is null. Throws Cancelled.
    CellPairs pairsOf(std::size_t cell, const std::shared_ptr<const Ranks>& origins,
                      const Task& task = {}) const;
};

} // namespace stipple
