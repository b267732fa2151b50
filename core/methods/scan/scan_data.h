#pragma once

#include "core/analysis/outcome.h"
#include "core/analysis/request.h"
#include "core/inference/scan/cylinder_search.h"
#include "core/methods/scan/time_steps.h"

namespace stipple {

enum class ScanModel { Permutation, Poisson, Bernoulli };

/// A pattern as a scan sees it: cases at locations and time steps, and what they are compared with.
struct ScanData {
    ScanModel model;
    /// Distinct places.
    std::vector<Point> locations = {};
    /// In order of time, as are the controls.
    std::vector<Observation> cases = {};
    Ranks caseRanks = {};
    std::vector<Observation> controls = {};
    /// The number of people at each location, for the Poisson model.
    std::vector<double> people = {};
    /// Unless it is empty, times are shuffled only among cases with the same number here.
    std::vector<int> strata = {};
    /// Such as "events", or the type of the cases.
    std::string noun = "events";
    /// The type of the controls, unless it is named so.
    std::string controlType = {};
    /// For a population by areas, places that cover those of each location.
    std::vector<std::vector<Point>> extents = {};
};

/// Adds the settings that it uses, and any warnings, to the outcome. Throws DataError if the model lacks its
/// controls or population, or if a case is where nobody lives.
ScanData scanDataOf(const Request& request, ScanModel model, const TimeSteps& steps, Outcome& outcome);

} // namespace stipple
