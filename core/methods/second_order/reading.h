#pragma once

// What results show, in plain words that claim no more than they support.

#include "core/analysis/outcome.h"

namespace stipple {

/// How a surface compares with the null of its band.
struct BandComparison {
    /// The estimate divided by the null's mean, and the square of that mean divided by the null's variance.
    Grid ratio;
    Grid shape;
    /// The words that end "pairs are twice as common as".
    std::string null;
    /// A sentence, with a leading blank, that follows a departure that stands out.
    std::string caution = {};
    /// If a test has found an excess at these lags, a sentence that says so, after a blank.
    std::string support = {};
};

/// Names the clearest departure if it stands out among so many lags, and otherwise the lags that were
/// examined.
std::string readBand(Outcome& outcome, const BandComparison& comparison);

/// How the estimate compares with its Poisson value, followed by what that means.
std::string readDeparture(Outcome& outcome, const std::string& meaning);

/// What more or fewer pairs mean under the settings' intensity.
std::string pairMeaning(const Settings& settings);

/// How much the estimate varies over the lags, followed by what that means.
std::string readFlatness(const Outcome& outcome, const std::string& meaning);

} // namespace stipple
