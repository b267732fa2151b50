#pragma once

#include "core/analysis/finding.h"

namespace stipple {

struct RunOptions {
    Task task = {};
    /// Exact, or Preview to follow a slider.
    Precision precision = Precision::Exact;
    /// Is called with each interim answer: a large pattern's previews from samples, or the envelope of the
    /// simulations so far.
    std::function<void(Finding)> show = {};
    /// A preview whose sampling error is no more than this is the answer. At 0 the answer is exact.
    double tolerance = 0;
    /// Ends the simulating of an envelope, which is then made of the simulations that are done.
    std::stop_token enough = {};
    /// An earlier finding, whose simulations are reused if this analysis would draw the same ones.
    const Finding* earlier = nullptr;
    /// What a project has kept of an envelope. It stands in for simulating.
    std::shared_ptr<const RankedSimulations> saved = {};
    /// As Request has it.
    std::function<bool(const EventSurfaces&)> takeSurfaces = {};
    /// As in a Request.
    double moment = undefined;
    std::span<const Event> sites = {};
}; // namespace stipple

/// Answers an analysis. The window, the command line, the library and projects all come through here. Throws
/// SettingError for a setting that is unknown or cannot be used, DataError if the pattern cannot be used, and
/// Cancelled if the task is stopped, or if `enough` is signalled before the first simulation is done.
Finding run(const Analysis& analysis, const RunOptions& options = {});

} // namespace stipple
