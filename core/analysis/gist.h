#pragma once

#include <cstddef>
#include <string>

namespace stipple {

/// An outcome in a few words, for its card and for the summary of a report.
struct Gist {
    enum class Evidence { Untested, None, Doubtful, Found };

    Evidence evidence = Evidence::Untested;
    /// Such as "Interaction found (p = 0.001)".
    std::string verdict = "Not a test";
    /// Such as "1.6 times expected". Empty if there is none to speak of.
    std::string effect = {};
    /// The scale at which the effect holds, or else what was examined, such as "within 20 km and 14 days".
    std::string scale = {};

    bool operator==(const Gist&) const = default;
};

/// For a Monte Carlo test of `subject`, which is in lower case, such as "interaction".
Gist testedGist(const std::string& subject, double p, std::size_t simulations, double level = 0.05);

/// For a test of each event.
Gist markedGist(std::size_t marked, std::size_t events, const std::string& scale);

} // namespace stipple
