#pragma once

#include "core/base/parameter.h"
#include "core/io/input_file.h"

#include <optional>

namespace stipple {

class Memo;

class PatternCache;
struct ColumnChoice;
struct Outline;
struct PopulationMap;
struct Simulation;
struct Table;

/// Where a pattern comes from, and how it is to be read.
struct Source {
    InputFile events;
    std::optional<InputFile> window = {};
    /// Values for inputParameters().
    Settings settings = {};
    /// The built-in example that this is, if it is one.
    std::string example = {};
    /// What the pattern is called, if not after its file.
    std::string title = {};
    /// For a cropped pattern, the rows that it keeps.
    std::shared_ptr<const std::vector<bool>> rows = {};

    /// The simulation that made the events, if there was one. Its events are the rows.
    std::shared_ptr<const Simulation> simulation = {};
    /// The window, period and units of that simulation.
    std::shared_ptr<const PatternCache> simulationFrame = {};

    /// It came from a project, so the files may be gone or may hold something else by now.
    bool embedded = false;

    /// The files' contents, once they have been read. A change of settings is then quick, and does not need
    /// the files.
    std::shared_ptr<const Table> table = {};
    std::shared_ptr<const Outline> outline = {};

    /// A cache of the loading steps that a change of the filter, the period or the jitter does not affect.
    std::shared_ptr<const Memo> loaded = {};

    /// The file of the population at risk, and its content once read.
    std::optional<InputFile> population = {};
    std::shared_ptr<const PopulationMap> populationMap = {};

    /// Sets a value, or with an empty one goes back to the default. Of the ways to give a window, the
    /// latest replaces the others.
    void set(const std::string& name, const std::string& value);
    void setWindow(std::optional<InputFile> file);

    bool givesWindow() const { return window || !get("window-box").empty(); }

    /// The setting's value, or nothing. Throws SettingError if it is not one of the parameter's choices.
    std::string get(std::string_view name) const;

    /// Several at once.
    void set(const Settings& changes);

    ColumnChoice columnChoice() const;
    bool hasCounts() const { return !get("count-column").empty() && get("count-column") != "none"; }
    /// Whether it is a SaTScan case file with a file of controls beside it.
    bool hasControlFile() const;

    /// The files on the disk from which it is read, with their side files.
    std::vector<std::filesystem::path> files() const;

    /// Reads those of the files that have not been read. A window or period that comes with the events is
    /// taken, unless one is given.
    void readFiles(const Task& task = {});
};

/// The rasters and models that these settings name, with their side files.
std::vector<std::filesystem::path> filesNamedIn(const Settings& settings);

/// A value that changes whenever one of those files does.
std::string versionOfFilesIn(const Settings& settings);

/// The settings that say how to read events and what their window and period are.
const std::vector<Parameter>& inputParameters();
const Parameter& inputParameter(std::string_view name);

} // namespace stipple
