#pragma once

#include "core/analysis/cell_pairs.h"
#include "core/analysis/headings.h"
#include "core/analysis/outcome.h"
#include "core/analysis/request.h"

namespace stipple {

/// The command of stipple-cli under which a method is found.
enum class Verb { Estimate, Test, Fit, Group, Overview, Scan, Map, None };

/// Such as "estimate".
std::string nameOf(Verb verb);

struct Method;

/// How the cells of a statistic lead back to pairs of events. Both functions are given its outcome and a
/// cell.
struct PairLink {
    std::function<Shell(const Outcome&, std::size_t)> shell = {};
    /// Finds only the pairs from the request's chosen events.
    std::function<CellPairs(const Method&, const Request&, const Outcome&, std::size_t)> find = {};
};

/// One statistic, test, fit or map, declared once. Forms, flags, help, views and reports all follow from
/// this.
struct Method {
    std::string name;
    std::string label;
    Heading heading;
    std::string help;
    std::vector<Parameter> parameters;
    /// The settings that it is given have their defaults filled in.
    std::function<Outcome(const Request&)> compute;
    /// The kind of its outcome's main part.
    PartKind gives = PartKind::LagValues;
    Verb verb = Verb::Estimate;
    /// Its page of the manual, with a heading after "#".
    std::string manual = {};
    /// What a report cites.
    std::vector<std::string> references = {};

    // What the method needs.
    Domain domain = Domain::SpaceTime;
    bool needsTypes = false;
    /// Defaults that take the place of its parameters' own for a pattern on the sphere.
    Settings onSphere = {};

    // What the method can do.
    /// The result is a curve or surface of the whole pattern, and so can be compared with those of simulated
    /// patterns.
    bool takesEnvelope = false;
    /// It can be asked about some chosen events.
    bool takesSelection = false;
    /// The axes over which it smooths with a kernel, whose bandwidths have sliders.
    std::vector<Dimension> smoothedIn = {};
    /// The values are proportional to the squared intensity.
    bool isDensity = false;
    /// Empty unless its cells are made of pairs.
    PairLink pairs = {};
    /// For a simulated pattern, the model's value over the Poisson value in each cell of the outcome. The
    /// grid is empty where the model does not say.
    std::function<Grid(const Theory&, const Request&, const Outcome&)> theory = {};

    // Related methods.
    /// For a local statistic, the global statistic of which it gives each event's part.
    const Method* globalForm = nullptr;
    /// For a method that works on any of several statistics, the one that the settings choose. Its first
    /// parameter makes that choice.
    std::function<const Method&(const Settings&)> basis = {};
    /// For a fit, the statistic whose envelope checks it.
    const Method* check = nullptr;
    /// If the window can colour events by this method, the word by which projects and lessons ask for that.
    std::string colouring = {};
    /// The method's rank, from 1, among the few that most people need; 0 for all the others.
    int common = 0;
    /// Words that people search for it by, beyond those of its label and help.
    std::string keywords = {};
    /// How it works, for the methods section of a report. If this is empty, the help stands in.
    std::string procedure = {};

    /// The null model for its envelope, where only one makes sense.
    std::string usualNull = {};
    /// Its two types are cases and controls.
    bool comparesWithControls = false;
    bool needsPopulation = false;
    /// The kinds of the parts that always follow the main one.
    std::vector<PartKind> alsoGives = {};

    /// What follows its verb in a command. That of "scan-poisson" is "poisson".
    std::string commandName() const;
    /// The parameters that can have an effect on this pattern.
    std::vector<Parameter> parametersFor(const Pattern& pattern) const {
        return pattern.hasTimes() ? parameters : withoutTimes(parameters);
    }

    /// Null if there is none of that name.
    const Parameter* find(std::string_view parameter) const;

    bool yields(PartKind kind) const { return gives == kind || std::ranges::count(alsoGives, kind) > 0; }

    /// Whether its main part is a curve, a surface or a field.
    bool givesValues() const { return gives == PartKind::LagValues || gives == PartKind::MapField; }

    /// Whether its answer is about the events that are selected in the window.
    bool followsSelection() const { return takesSelection && gives != PartKind::EventColumns; }
    bool isSmoothed() const { return !smoothedIn.empty(); }
    bool crossValidates() const { return isSmoothed() && domain == Domain::SpaceTime; }
};

/// Checks the settings and the pattern, computes, and completes the outcome. This is how one method builds on
/// another; programs call run(). Throws SettingError for a setting that is unknown or cannot be used,
/// DataError if the pattern cannot be, and Cancelled if the task is stopped.
Outcome evaluate(const Method& method, const Request& request);

/// Adds a warning if some cells of these values over lags have no estimate.
void warnOfGaps(const Tabulation& values, Outcome& outcome);

} // namespace stipple
