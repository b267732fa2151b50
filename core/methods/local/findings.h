#pragma once

// What a local statistic finds about each event.

#include "core/analysis/method.h"

namespace stipple {

struct EventColumn {
    std::string name;
    std::string label;
    /// One for each event.
    std::vector<double> values;
};

struct EventFindings {
    Ranks ranks;
    /// The last is the one to colour by.
    std::vector<EventColumn> columns;
    /// Its values with their meanings; empty if they are amounts.
    std::vector<std::pair<double, std::string>> categories;
    /// The settings used, the reading and the warnings.
    Result summary;
    /// Of each group.
    std::vector<Result> means;
};

// These throw as estimate() does, and Cancelled if the task is stopped. The statistic is a local one.

/// The chosen events' values at the lags of the request's own surface that are nearest to these, or for NaN a
/// quarter of the way along.
EventFindings localValues(const Method& statistic, const Request& request, double r, double t);

/// "null", "fdr", "simulations" and "seed".
const std::vector<Parameter>& localTestParameters();
/// Tests each chosen event's surface against those that it would have under the null.
EventFindings localTest(const Method& statistic, const Request& request, const Settings& settings);

/// "groups" and "seed".
const std::vector<Parameter>& groupParameters();
/// Groups the chosen events by their surfaces, from the most neighbours to the fewest. `means` are at the
/// request's lags.
EventFindings localGroups(const Method& statistic, const Request& request, const Settings& settings);

/// "12 × 12 lags up to r = 5 km and t = 30 days".
std::string lagsText(const Result& result);

} // namespace stipple
