#pragma once

// What all tests by simulation share.

#include "core/base/parameter.h"
#include "core/base/task.h"
#include "core/simulators/random_stream.h"

#include <span>

namespace stipple {

/// The parameter "simulations", from 1 up to `most`.
Parameter simulationsParameter(std::size_t most);
/// The same parameter with a limit of a million, for a test that keeps only one number from each simulation.
const Parameter& shufflesParameter();
const Parameter& seedParameter();
/// The parameter "fdr", for a test of each event.
const Parameter& falseDiscoveryParameter();

/// The random stream for the setting "seed". It differs from the stream of a simulated pattern with the same
/// seed.
RandomStream testStream(const Settings& settings);

/// Computes value(k) for each k below the count, on all threads and shared with the task's team. If `soFar`
/// is set, it is given the finished values a few times a second.
std::vector<double> replicated(std::size_t count, const std::function<double(std::size_t)>& value,
                               const Task& task,
                               const std::function<void(std::span<const double>)>& soFar = {});

/// "p = 0.012", with a note if so few simulations can give none lower.
std::string pValueText(double p, std::size_t simulations);

} // namespace stipple
