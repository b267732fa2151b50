#pragma once

// Code shared by the tests that sum a pattern up in one number, and shuffle the times among the places.

#include "core/analysis/literature.h"
#include "core/analysis/method.h"
#include "core/analysis/monte_carlo.h"

namespace stipple {

/// Completes the declaration of such a test, and adds the settings "simulations" and "seed". Unless it says
/// otherwise, the manual has it among the tests in one number.
Method shuffleTest(Method method);

/// The value of the data, and then of each shuffle.
std::vector<double> overShuffles(const Request& request,
                                 const std::function<double(const PatternCache&)>& value);

/// Gives the outcome the distribution of `values`, which has the data's first, and a reading that starts with
/// `lead`.
Outcome withShuffles(Outcome outcome, const std::string& label, std::span<const double> values,
                     const std::string& lead);

} // namespace stipple
