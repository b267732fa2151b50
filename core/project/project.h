#pragma once

// A whole piece of work, and the file that holds it. docs/projects.md describes the format.

#include "core/analysis/finding.h"
#include "core/data/dataset.h"

namespace stipple {

/// One analysis of a pattern, as its card in the window has it.
struct ProjectFinding {
    /// The dataset of the pattern, or of the finding's group.
    std::shared_ptr<const Dataset> dataset;
    const Method* method = nullptr;
    Settings settings = {};
    Comparison comparison = {};
    /// Set if the result has its envelope.
    std::shared_ptr<const RankedSimulations> envelope = {};
    /// Null for none.
    std::shared_ptr<const Ranks> selection = {};
    /// The plain outcome, the outcome with its envelope, and the events' colours, so that opening need not
    /// compute them.
    std::vector<Finding> answers = {};
    /// The setting "scale", which the finding keeps even if its method has none.
    std::string scale = {};
    /// The user's own words; either may be empty.
    std::string name = {};
    std::string note = {};
    /// For a finding about one group of events, the condition that picks the group, as rowsMeeting() takes
    /// it.
    std::string group = {};
    /// Which of its figures is open, and how. Only the window reads it.
    Settings view = {};

    /// An envelope has the number of simulations that were done, which may not be the one asked for.
    Analysis analysis() const;
};

struct ProjectPattern {
    std::shared_ptr<const Dataset> dataset;
    /// There is at least one.
    std::vector<ProjectFinding> findings;
    std::size_t chosen = 0;
    /// Whether the overview's answer is shown above the views.
    bool withOverview = false;

    const ProjectFinding& shown() const { return findings[chosen]; }
};

struct Project {
    std::vector<ProjectPattern> patterns;
    std::size_t current = 0;
    /// The settings of the local test and of the grouping.
    Settings local = {};
    /// Cameras, tabs and the like, which only the window reads.
    Settings view = {};
};

inline constexpr int projectVersion = 2;

bool isProject(const InputFile& file);

/// The project includes the rasters and models that its settings name. Throws DataError, and then leaves any
/// old file as it was.
void saveProject(const Project& project, const std::filesystem::path& path, const Task& task = {});

/// It reads no other file. Its rasters are held in memory, and the settings point there. Throws DataError if
/// the file is damaged, too large or from a later version.
Project loadProject(const InputFile& file, const Task& task = {});

} // namespace stipple
