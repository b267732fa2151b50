#pragma once

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

/// How the events were read or simulated, in sentences.
std::string inputText(const Dataset& dataset);

/// How a finding was made, in sentences with rounded numbers.
std::string methodText(const Finding& finding);

/// Adds the references of the finding's method, and of the choices that had an effect, unless they are there
/// already.
void addReferences(const Finding& finding, std::vector<std::string>& references);

} // namespace stipple
