#pragma once

// Guided lessons. docs/lessons.md describes their files.

#include "core/project/project.h"

#include <array>

namespace stipple {

/// The bars of the window that a step can name among its controls.
inline constexpr std::array<std::string_view, 7> lessonBars{"player", "selection", "colour",  "layer",
                                                            "pin",    "test",      "patterns"};

struct LessonPattern {
    /// With a model, only the window and period count.
    Source source;
    SavedModel model = {};
    std::uint64_t seed = 1;
};

struct LessonStep {
    std::string title;
    std::string text;
    std::string toTry;
    std::string toNotice;
    /// The first is shown.
    std::vector<LessonPattern> patterns;
    const Method* statistic = nullptr;
    Settings settings;
    /// Values for envelopeParameters().
    std::optional<Settings> envelope;
    /// Values for simulationStudyParameters().
    std::optional<Settings> study;
    /// The result with these further settings is pinned.
    std::optional<Settings> pin;
    /// The event nearest to this x, y and perhaps time is selected.
    std::vector<double> select;
    /// The cell nearest to these lags is held.
    std::vector<double> hold;
    /// As a project has it.
    Settings view;
    /// The settings and bars that it asks the user to work, which are all that a presentation shows.
    /// Nothing if it does not say.
    std::optional<std::vector<std::string>> controls;

    /// Has no outcome unless it pins one. Throws as run() does.
    Finding pinned(const Dataset& first, const Task& task = {}) const;
    /// Its patterns, with the analysis and the selection. Throws as loadDataset() and simulate() do.
    std::vector<ProjectFinding> load(const Task& task = {}) const;
};

struct Lesson {
    std::string title;
    std::string summary;
    std::vector<LessonStep> steps;
    /// Warnings about anything in the lesson that has no effect.
    std::vector<std::string> warnings = {};
};

/// Throws DataError, which says where the file is wrong.
Lesson readLesson(const InputFile& file);

} // namespace stipple
