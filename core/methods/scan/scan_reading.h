#pragma once

#include "core/methods/scan/scan_data.h"

namespace stipple {

// What the clusters of a scan show, in words.

/// Says where each is, in the file's coordinates and in words.
void nameClusters(const PatternCache& cache, Clusters& clusters);

/// Gives the outcome, whose first part is the clusters, its reading, gist and warnings. `replicates` is how
/// many are done.
void readScan(const ScanData& data, const Units& units, std::size_t replicates, Outcome& outcome);

/// The same for a replay of this many scans.
void readReplay(const ScanData& data, const TimeSteps& steps, const Units& units, std::size_t scans,
                Outcome& outcome);

} // namespace stipple
