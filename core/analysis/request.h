#pragma once

#include "core/analysis/form_hints.h"
#include "core/analysis/tabulation.h"
#include "core/base/task.h"
#include "core/data/pattern_cache.h"

namespace stipple {

class CorrectedPairs;
struct Outcome;
class Grid;
struct PairSum;
class SampledSums;

enum class Precision {
    Exact,
    /// From binned pairs if preparePreviews() has binned them, and otherwise exact.
    Preview,
    /// Only bins the pairs; the values mean nothing. For preparePreviews().
    Binning,
    /// Exact, for a simulated pattern with the settings of an outcome. Only the layers that tests take count.
    Replicate
};

/// The surfaces of some single events. Those of all events would not fit in memory, so they come a few at a
/// time.
struct EventSurfaces {
    /// Has the lags and the Poisson value.
    const Tabulation& lags;
    std::span<const std::uint32_t> ranks;
    std::span<const Grid> surfaces;
};

/// What a method is given to work on.
struct Request {
    const PatternCache& cache;
    Settings settings = {};
    Precision precision = Precision::Exact;
    Task task = {};
    /// The events that a method of single events looks at; null for all.
    std::shared_ptr<const Ranks> chosen = {};
    /// Where to put what the method learns about its settings; null if no form will ask.
    FormHints* hints = nullptr;
    /// If set, a local statistic calls it with each event's surface, in the order of the rows, until it
    /// returns false.
    std::function<bool(const EventSurfaces&)> takeSurfaces = {};
    /// If set, it is called with the pairs of each sum, and the sum is not taken.
    std::function<void(const CorrectedPairs&)> inspect = {};
    /// If set, it supplies the sums from samples of the events. refine() uses this.
    SampledSums* sampling = nullptr;
    /// If set, a long method may call it with interim results.
    std::function<void(Outcome)> show = {};

    /// For a preview of maps in time, the time of the one that is on show. NaN for the middle of the period.
    double moment = undefined;
    /// Points at which a map is wanted too, in the pattern's coordinates.
    std::span<const Event> sites = {};

    /// If set, it supplies each sum over pairs, and the method does not take the sum itself.
    std::function<Grid(const PairSum&)> sumOf = {};
    /// For a simulated pattern: its edge weights may come from a table of the window.
    bool sharesTables = false;

    /// The chosen events, or all.
    Ranks events() const;

    /// Tells a form the range of that parameter's slider.
    void offerScale(const Parameter& parameter, const SliderScale& scale) const;
};

} // namespace stipple
