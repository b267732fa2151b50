#pragma once

// Many patterns from one model, and how a statistic varies over them.

#include "core/analysis/method.h"
#include "core/base/summaries.h"
#include "core/methods/models/model.h"

namespace stipple {

/// From 2 up; `fallback` by default.
Parameter replicatesParameter(std::size_t fallback);

/// Is called with each pattern, on any thread. The functions that it returns are then called in the order of
/// the replicates, so that sums do not depend on the threads.
using ReplicateWork = std::function<std::function<void()>(const PatternCache&)>;

/// Does the work for the first `count` replicates of the recipe. Returns how many were left out, because they
/// had fewer than two events or the work threw DataError. Throws DataError if fewer than two remain.
std::size_t forEachReplicate(const Recipe& recipe, std::size_t count, const Task& task,
                             const ReplicateWork& work);

/// Adds `values` to a sum that may still be empty.
void addTo(Grid& sum, const Grid& values, double weight = 1);

struct StudyDesign {
    Recipe recipe;
    const Method* statistic;
    Settings settings;
    std::size_t replicates;
    /// Each replicate gets its closed-form band, if the statistic has one. That takes most of the time.
    bool withBands = false;
};

/// A statistic of every replicate, with the lags and bandwidths that the first one chose.
struct Replicates {
    /// Throws SettingError or DataError, and Cancelled if the task is stopped.
    explicit Replicates(const StudyDesign& design, const Task& task = {});

    /// The replicates' values in the cell, leaving out undefined ones.
    std::vector<double> at(std::size_t cell) const;
    Grid eachCell(const std::function<double(const std::vector<double>&)>& summary) const;
    Grid mean() const { return eachCell(meanOf); }
    Grid sd() const { return eachCell(sdOf); }
    Grid quantile(double probability) const;

    /// The outcome of the first replicate.
    Outcome first;
    std::vector<Grid> estimates;
    std::vector<double> events;
    std::size_t leftOut = 0;
    /// What the statistic estimates; empty if the model does not say.
    Grid truth;
    /// The mean over the replicates; empty where there is none.
    Grid poisson;
    // The means over the replicates of the closed-form band's standard deviation, and of whether the band
    // holds the estimate.
    Grid closedFormSd;
    Grid lower;
    Grid upper;
    Grid coverage;
};

} // namespace stipple
