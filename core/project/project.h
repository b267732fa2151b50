#pragma once

// A whole piece of work, and the file that holds it. docs/projects.md describes the format.

#include "core/data/dataset.h"
#include "core/methods/simulation/simulations.h"

namespace stipple {

/// A pattern with what is asked of it.
struct ProjectPattern {
    std::shared_ptr<const Dataset> dataset;
    const Method* statistic = nullptr;
    Settings settings = {};
    Comparison comparison = {};
    /// Set if the result has its envelope.
    std::shared_ptr<const RankedSimulations> envelope = {};
    /// Null for none.
    std::shared_ptr<const Ranks> selection = {};

    /// With the number of simulations that the envelope has, which may not be the one asked for.
    Comparison comparisonAsRun() const;
    /// The result anew, with its envelope simulated again. Throws as estimate() does, and Cancelled.
    Result recompute(const Task& task = {}) const;
};

struct Project {
    std::vector<ProjectPattern> patterns;
    std::size_t current = 0;
    /// Of the local test and the groups.
    Settings local = {};
    /// Cameras, tabs and the like, which only the window reads.
    Settings view = {};
};

inline constexpr int projectVersion = 1;

bool isProject(const InputFile& file);

/// It takes in the rasters and models that settings name. Throws DataError, and then leaves any old file as
/// it was.
void saveProject(const Project& project, const std::filesystem::path& path, const Task& task = {});

/// Rasters and models that are no longer where they were are unpacked under `unpackFolder`, and the settings
/// point there. Throws DataError if the file is damaged or from a later version.
Project loadProject(const InputFile& file, const std::filesystem::path& unpackFolder, const Task& task = {});

} // namespace stipple
