#pragma once

// What all tests by simulation share.

#include "core/base/parameter.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// "simulations", from 1 up to `most`.
Parameter simulationsParameter(std::size_t most);
/// Likewise up to a million, for a test that keeps one number of each.
const Parameter& shufflesParameter();
const Parameter& seedParameter();
/// "fdr", for a test of each event.
const Parameter& falseDiscoveryParameter();

/// The stream of the setting "seed". It is not the one that a simulated pattern with that seed came from.
RandomStream testStream(const Settings& settings);

/// "p = 0.012", with a note if so few simulations can give none lower.
std::string pValueText(double p, std::size_t simulations);

} // namespace stipple
