#pragma once

#include "core/methods/simulation/null_model.h"

namespace stipple {

struct EnvelopeTerms {
    bool global;
    double alpha;
    std::size_t simulations;
    /// As RankedSimulations has it.
    std::vector<double> otherSmoothing;
};

/// Gives an outcome that has envelopes and a p-value their label, and its reading and any warnings.
void readEnvelope(const EnvelopeTerms& terms, const NullModel& null, Outcome& outcome);

} // namespace stipple
