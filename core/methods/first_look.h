#pragma once

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

/// What the window asks of a pattern that has just been opened.
struct FirstLook {
    const Method* method;
    Settings settings = {};
    Comparison comparison = {};
    bool withOverview = false;
};

/// A user's own events get the overview, and with times the product density at its scale against shuffled
/// times. Simulated patterns, and examples that follow a paper, get the methods' own defaults. A large
/// pattern has no scale yet, so that its first surface need not wait for the overview.
FirstLook firstLookAt(const Dataset& dataset);

} // namespace stipple
