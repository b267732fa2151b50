#pragma once

#include "core/base/parameter.h"
#include "core/inference/rank_envelope.h"

#include <optional>

namespace stipple {

struct Model;

/// A model with its settings, apart from any window, period or seed.
struct SavedModel {
    const Model* model = nullptr;
    Settings settings = {};
    /// Whether the settings were fitted to a pattern.
    bool fitted = false;

    bool operator==(const SavedModel&) const = default;
};

/// What a statistic is to be compared with, and how.
struct Comparison {
    /// Values for envelopeParameters().
    Settings settings = {};
    /// For the null "model", in place of a file.
    std::optional<SavedModel> model = {};

    bool operator==(const Comparison&) const = default;
};

/// All that an envelope keeps of its simulations.
struct RankedSimulations {
    std::size_t count = 0;
    RankEnvelopes envelopes;
    /// How many patterns were passed over, since the statistic could not be estimated from them.
    std::size_t refused = 0;
    /// The range of the numbers of events in the patterns that were used.
    Interval events;
    /// Against a trend that was smoothed from the events, the p-values with half and twice its bandwidths.
    /// NaN for one that cannot be used.
    std::vector<double> otherSmoothing = {};
};

} // namespace stipple
