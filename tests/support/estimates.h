#pragma once

#include "core/methods/catalogue.h"
#include "core/methods/run.h"

namespace stipple::test {

/// An outcome with its values over lags or places, if it has any, and its hints at hand.
struct Estimate : Outcome, Tabulation {
    Estimate() = default;
    explicit Estimate(const Finding& finding);

    using Outcome::find;
    using Tabulation::find;

    FormHints hints;
};

/// By run(). The request's cache must outlive it.
Finding findingOf(const Method& method, const Request& request);

inline Estimate estimate(const Method& method, const Request& request) {
    return Estimate(findingOf(method, request));
}

/// With all the simulations that the comparison asks for.
Estimate envelopeOf(const std::shared_ptr<const PatternCache>& cache, const std::string& statistic,
                    const Settings& settings, const Settings& comparison);

/// The curves, surfaces and fields under the command `estimate`.
inline std::vector<const Method*> statistics() {
    std::vector<const Method*> some = methodsUnder(Verb::Estimate);
    std::erase_if(some, [](const Method* method) { return !method->givesValues(); });
    return some;
}

} // namespace stipple::test
