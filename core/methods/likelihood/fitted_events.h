#pragma once

#include "core/analysis/request.h"
#include "core/inference/likelihood/trigger_likelihood.h"

namespace stipple {

/// The events of a request as a model of triggering takes them.
struct FittedEvents {
    Catalogue catalogue;
    /// For each counted event, its rank among the pattern's own events.
    std::vector<std::uint32_t> ranks = {};
    /// How far repeated places were spread, at most; 0 if they were not.
    double placeJitter = 0;
    /// NaN for a model without magnitudes.
    double threshold = undefined;
    /// The settings whose values were decided while preparing the events.
    Settings settings = {};
    std::vector<std::string> warnings = {};

    std::size_t count() const { return std::size_t(std::ranges::count(catalogue.counted, true)); }
    std::vector<Event> countedEvents() const;
};

/// "magnitude" and "threshold".
std::vector<Parameter> magnitudeParameters();

/// Events before the period or outside the window are kept as parents. Rounded times and repeated places are
/// spread by seeded jitter, since the likelihood would be biased or have no maximum. Throws SettingError or
/// DataError.
FittedEvents fittedEventsOf(const Request& request, bool withMagnitudes);

} // namespace stipple
