#pragma once

// Code shared by the methods that count pairs by distance and delay.

#include "core/analysis/method.h"
#include "core/inference/close_pairs.h"

namespace stipple {

/// "metric".
const Parameter& metricParameter();
/// "same-time" and "shuffle-within".
const Parameter& sameTimeParameter();
const Parameter& blockParameter();

// These go by the defaults where a method has no such setting.
Metric metricIn(const Settings& settings);
bool omitsSameTime(const Settings& settings);
/// 0 without blocks.
double blockLengthIn(const Settings& settings);

/// With the ratio of the two counts as its estimate.
PairCounts pairCountsOf(const Units& units, std::vector<double> distances, std::vector<double> delays,
                        const Grid& observed, const Grid& expected);

/// Leads from a cell of such counts to all its pairs, or to a random million of them.
PairLink countedPairs();

} // namespace stipple
