#include "app/cli/method_command.h"

#include "app/cli/advice.h"
#include "app/cli/checkpoint.h"
#include "app/cli/outputs.h"
#include "app/cli/process_team.h"
#include "app/cli/processes.h"
#include "app/cli/project_commands.h"
#include "app/cli/reports.h"
#include "app/cli/streams.h"
#include "core/analysis/over_parameter.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/dataset.h"
#include "core/data/event_order.h"
#include "core/data/pattern_cache.h"
#include "core/data/population.h"
#include "core/data/sites.h"
#include "core/export/csv.h"
#include "core/export/exports.h"
#include "core/export/linked_pairs.h"
#include "core/methods/fits/families.h"
#include "core/methods/refinement.h"
#include "core/methods/simulation/simulations.h"

#include <CLI/CLI.hpp>
#include <iostream>

namespace stipple {
namespace {

/// The parameters that need flags: those that the command's name neither sets nor leaves without effect.
std::vector<Parameter> openParameters(const MethodCommand::Form& form) {
    std::vector<Parameter> parameters = form.method->parameters;
    if (!form.fixed.empty()) {
        const Method& basis = form.method->basis(form.fixed);
        const Method& widest = form.method->basis({});
        std::erase_if(parameters, [&](const Parameter& parameter) {
            return form.fixed.contains(parameter.name) ||
                   (widest.find(parameter.name) != nullptr && basis.find(parameter.name) == nullptr);
        });
    }
    return parameters;
}

/// Scripts find the same columns whatever the pattern's size.
Outcome withoutSamplingError(Outcome exact) {
    Tabulation& values = exact.values();
    values.layers.push_back(
        {"sampling_se", "", "", Grid(values.estimate().rows(), values.estimate().columns())});
    exact.furtherFigures.emplace_back("sampling_error", 0);
    return exact;
}

} // namespace

void MethodCommand::addTo(CLI::App& command, const Form& form) {
    addOutputFlags(command, form);
    if (form.method->takesSelection) {
        command
            .add_option_function<std::string>(
                "--events", [this](const std::string& rows) { events_ = rows; },
                "Use only the events in these data rows, counted from 1, as in 1,5,20-30.")
            ->type_name("ROWS");
    }
    command
        .add_option("--summary", summary_,
                    form.withEnvelope ? "Write the p-value, the settings used and the reading, as JSON."
                                      : "Write the settings used and the reading, as JSON.")
        ->type_name("FILE");
    if (form.isLongRun()) {
        addLongRunFlags(command, form.method->takesEnvelope && !form.withEnvelope);
    }
    input_.addTo(command);
    addFlags(command, openParameters(form), settings_,
             form.method->basis ? "Settings (by default on 12 x 12 short lags)" : "Settings");
    if (form.withEnvelope) {
        addFlags(command, envelopeParameters(), envelope_, "Envelope");
    }
}

void MethodCommand::addOutputFlags(CLI::App& command, const Form& form) {
    switch (form.method->gives) {
    case PartKind::LagValues:
    case PartKind::MapField:
        if (form.method->globalForm) {
            command.add_flag("--mean", mean_,
                             "Give the events' mean surface and the global one, in place of each event's.");
            command.add_option("--out", out_, "Write to a file: .csv.")->type_name("FILE");
            return;
        }
        command
            .add_option("--out", out_,
                        "Write to a file: .csv, .gpkg, .geojson, a surface .vtk, or a map .tif.")
            ->type_name("FILE");
        command.add_flag("--diagnostics", diagnostics_,
                         "Add the columns that say how far to trust each cell.");
        return;
    case PartKind::Clusters:
        command.add_option("--out", out_, "Write to a file: .csv, or as circles .gpkg, .geojson or .kml.")
            ->type_name("FILE");
        return;
    case PartKind::FieldSeries:
        command
            .add_option("--out", out_,
                        "Write to a file: .csv, .gpkg, .geojson, or .tif with a band for each slice.")
            ->type_name("FILE");
        command
            .add_option("--at", at_,
                        "Give the values at the points of this table, in the events' coordinates, in place "
                        "of a grid.")
            ->type_name("FILE");
        return;
    case PartKind::NullDistribution:
        command.add_option("--out", out_, "Write the JSON to a file.")->type_name("FILE");
        command.add_flag("--values", values_, "Add the value of each permutation.");
        return;
    case PartKind::ModelFit:
        addFitFlags(command, *form.method);
        return;
    case PartKind::PairCounts:
    case PartKind::Verdicts:
        command
            .add_option("--out", out_,
                        form.method->verb == Verb::Estimate ? "Write to a file: .csv, .gpkg or .geojson."
                                                            : "Write the JSON to a file.")
            ->type_name("FILE");
        if (form.method->verb != Verb::Estimate) {
            command.add_flag("--values", values_,
                             "Add the value of each permutation, and the counts at each scale.");
        }
        addPairFlags(command);
        return;
    case PartKind::EventColumns:
    case PartKind::EventGroups:
        command
            .add_option("--out", out_, "Write to a file: .csv, or with the events' places .gpkg or .geojson.")
            ->type_name("FILE");
        command.add_flag("--columns", columns_, "Add the columns of the events' file.")->excludes("--out");
        if (form.method->verb == Verb::Group) {
            command.add_flag("--mean", mean_,
                             "Give each group's mean surface, in place of each event's group.");
        }
    }
}

void MethodCommand::addFitFlags(CLI::App& command, const Method& method) {
    command.add_option("--out", out_, "Write the JSON to a file.")->type_name("FILE");
    command.add_flag("--values", values_, "Add the estimated and fitted curves.");
    if (method.yields(PartKind::MapField)) {
        command
            .add_option("--map", map_,
                        "Write the fitted maps and the residual: .tif, .csv, .gpkg, .geojson or .vtk.")
            ->type_name("FILE");
    }
    if (method.yields(PartKind::EventColumns)) {
        command
            .add_option("--parents", parents_,
                        "Write each event's likely parent, family and chance of being background: .csv, "
                        ".gpkg or .geojson.")
            ->type_name("FILE");
        command
            .add_option("--declustered", declustered_,
                        "Write the events that declustering keeps: .csv, .gpkg or .geojson.")
            ->type_name("FILE");
    }
}

void MethodCommand::addPairFlags(CLI::App& command) {
    const std::string group = "Linked events";
    command.add_option("--pairs", pairs_, "Write the pairs of one cell: .csv, .gpkg or .geojson.")
        ->type_name("FILE")
        ->group(group);
    command.add_option("--chains", chains_, "Write the chains of events that those pairs link.")
        ->type_name("FILE")
        ->group(group);
    command
        .add_option("--cell", cell_,
                    "Which cell's pairs to write, as a distance and a delay: the nearest cell is taken. By "
                    "default it is the cell that the reading names.")
        ->type_name("R,T")
        ->group(group);
}

void MethodCommand::addLongRunFlags(CLI::App& command, bool samples) {
    const std::string group = "Long runs";
    if (samples) {
        command
            .add_option("--tolerance", tolerance_,
                        "Estimate from random samples of the events, to a sampling error of at most this, "
                        "such as 0.01. By default the result is exact.")
            ->check(CLI::Range(0.0, 0.5).description(""))
            ->type_name("SHARE")
            ->group(group);
    }
    command
        .add_option(
            "--checkpoint", checkpoint_,
            "Keep the progress in this file, and go on from it if it exists. It is removed at the end.")
        ->type_name("FILE")
        ->group(group);
    command
        .add_option("--checkpoint-every", checkpointEvery_,
                    "How many seconds to leave between saves of the checkpoint. The default is 60.")
        ->check(CLI::Range(0.0, 1e9).description(""))
        ->type_name("SECONDS")
        ->group(group);
}

Analysis MethodCommand::analysisOf(const Form& form, const Dataset& dataset) const {
    Analysis analysis{dataset.cache, form.method, settings_};
    analysis.settings.insert(form.fixed.begin(), form.fixed.end());
    if (events_) {
        analysis.chosen = std::make_shared<const Ranks>(eventsNamed(*dataset.cache, *events_));
    }
    if (form.withEnvelope) {
        analysis.comparison = {envelope_};
        if (!form.method->usualNull.empty()) {
            analysis.comparison->settings.emplace("null", form.method->usualNull);
        }
    }
    return analysis;
}

Finding MethodCommand::compute(const Analysis& analysis, std::span<const Event> sites,
                               const Task& task) const {
    RunOptions options{.task = task, .tolerance = tolerance_, .sites = sites};
    bool started = false;
    if (streamsSurfaces(*analysis.method)) {
        options.task = task.quiet(); // the share done would be mixed up with the rows
        options.takeSurfaces = [&](const EventSurfaces& some) {
            std::cout << (std::exchange(started, true) ? "" : eventSurfacesHeader);
            writeCsvRows(std::cout, some, analysis.cache->pattern());
            return std::cout.good();
        };
    }
    Finding finding = stipple::run(analysis, options);
    if (tolerance_ > 0 && !finding.outcome->samplingError) {
        finding.outcome = std::make_shared<const Outcome>(withoutSamplingError(*finding.outcome));
    }
    return finding;
}

void MethodCommand::writeLinkedPairs(const Finding& finding) const {
    const auto* counts = finding.outcome->find<PairCounts>();
    if (counts == nullptr) {
        throw DataError("No pairs were counted, so there are none to write. Counting them needs five or more "
                        "events with times.");
    }
    if (cell_.empty() && !counts->marked) {
        throw SettingError("cell", "No cell stands out, so there is none to take the pairs from. Name one by "
                                   "its distance and delay, as R,T.");
    }
    const Parameter cell{.name = "cell", .label = {}, .help = {}};
    const LinkedPairs linked(finding, cell_.empty()
                                          ? *counts->marked
                                          : counts->cellNearest(cell.numbersIn({{cell.name, cell_}}, 2)));
    if (!pairs_.empty()) {
        warn({linked.exportPairs(pairs_)});
    }
    if (!chains_.empty()) {
        warn({linked.exportChains(chains_)});
    }
}

void MethodCommand::writePartsOfFit(const Finding& finding, const Dataset& dataset) const {
    const Outcome& outcome = *finding.outcome;
    if (!map_.empty()) {
        warn({exportPart(*outcome.find<MapField>(), "fit", *dataset.cache, map_)});
    }
    if (!parents_.empty()) {
        warn({exportPart(*outcome.find<EventColumns>(), "parents", *dataset.cache, parents_)});
    }
    if (!declustered_.empty()) {
        warn({exportEvents(loadDataset(declustered(dataset, *outcome.find<EventColumns>())), declustered_)});
    }
}

void MethodCommand::print(const Finding& finding, const Dataset& dataset) const {
    const std::vector<Part>& parts = finding.outcome->parts;
    const Part& part = mean_ ? parts.back() : parts.front();
    const bool isTest = finding.outcome->find<NullDistribution>() != nullptr;
    if (!out_.empty() && !isStandardOutput(out_) && !finding.method->globalForm && !isTest &&
        kindOf(part) != PartKind::Verdicts && kindOf(part) != PartKind::ModelFit) {
        warn({exportPart(part, finding.method->name, *dataset.cache, out_, diagnostics_)});
        return;
    }
    std::visit(
        ForEachKind{
            [&](const Tabulation& values) {
                isTest ? writeText(out_, testReport(dataset, finding, values_))
                       : writeCsv(std::cout, tableOf(values, diagnostics_));
            },
            [&](const NullDistribution& /*test*/) { writeText(out_, testReport(dataset, finding, values_)); },
            [&](const Verdicts& /*verdicts*/) { writeText(out_, testReport(dataset, finding, values_)); },
            [&](const ModelFit& fit) { writeText(out_, fitReport(dataset, finding, fit, values_)); },
            [&](const EventColumns& events) { writeCsv(std::cout, events, *dataset.cache, columns_); },
            [](const EventGroups& groups) { writeCsv(std::cout, tableOf(groups)); },
            [&](const Clusters& clusters) { writeCsv(std::cout, tableOf(clusters, dataset.pattern())); },
            [&](const FieldSeries& series) { writeCsv(std::cout, tableOf(series, dataset.pattern())); }},
        part);
}

void MethodCommand::checkOutputs(const Method& method, const Settings& settings) const {
    OutputCheck check(input_, settings);
    check.addInput(at_);
    const bool json = method.gives == PartKind::Verdicts || method.gives == PartKind::NullDistribution ||
                      method.gives == PartKind::ModelFit ||
                      (method.gives == PartKind::PairCounts && method.verb != Verb::Estimate);
    check.requireFile("out", out_,
                      json                ? std::vector<std::string>()
                      : method.globalForm ? std::vector<std::string>{".csv"}
                                          : exportFormats(method));
    check.requireFile("summary", summary_);
    check.requireFile("pairs", pairs_, exportFormats());
    check.requireFile("chains", chains_, exportFormats());

    check.requireFile("map", map_, mapFormats());
    check.requireFile("parents", parents_, exportFormats());
    check.requireFile("declustered", declustered_, exportFormats());
    check.requireFile("checkpoint", checkpoint_);
}

void MethodCommand::run(const Form& form) const {
    Settings all = settings_;
    all.insert(envelope_.begin(), envelope_.end());
    checkOutputs(*form.method, all);
    const Dataset dataset = loadInput(input_.suiting(form.method->domain, form.method->comparesWithControls));
    const Analysis analysis = analysisOf(form, dataset);
    const std::vector<Event> sites =
        at_.empty() ? std::vector<Event>()
                    : readSites({at_}, dataset, dataset.pattern().hasTimes() && !isOverSpace(settings_));
    const std::shared_ptr<const Population>& population = dataset.cache->provenance().population;
    const std::string command = form.method->name +
                                (form.withEnvelope ? " envelope" : " to " + exactText(tolerance_)) + at_ +
                                (population ? population->key() : "");
    const bool shared = form.isLongRun() && (processes::count() > 1 || !checkpoint_.empty());
    const std::string fingerprint = shared ? fingerprintOf(dataset.pattern(), command, all) : "";
    Checkpoint checkpoint(checkpoint_, fingerprint, checkpointEvery_);
    std::optional<ProcessTeam> team;
    if (shared) {
        team.emplace(fingerprint, checkpoint);
    }
    Finding finding;
    const auto answer = [&] {
        finding = compute(analysis, sites, {{}, terminalProgress(), team ? &*team : nullptr});
        if (processes::own() == 0) {
            warn(finding.outcome->warnings, finding.outcome->idleSettings);
            if (const std::string advice = adviceOn(analysis); !advice.empty()) {
                remarks() << "note: " << advice << '\n';
            }
            if (!streamsSurfaces(*form.method)) {
                print(finding, dataset);
            }
        }
    };
    // Local surfaces are printed as they come. All else is written to its file by print().
    printTo(form.method->globalForm && processes::own() == 0 ? out_ : "", summary_, answer);
    if (processes::own() != 0) {
        return;
    }

    const Outcome& outcome = *finding.outcome;

    if (!pairs_.empty() || !chains_.empty()) {
        writeLinkedPairs(finding);
    }
    writePartsOfFit(finding, dataset);
    if (!summary_.empty()) {
        writeText(summary_, summaryReport(dataset, finding));
    } else if (form.withEnvelope || form.method->verb == Verb::Scan || form.method->verb == Verb::Map) {
        remarks() << outcome.reading << '\n';
    }
    if (tolerance_ > 0) {
        remarks() << (outcome.samplingError ? "The sampling error is " + samplingErrorText(outcome) + ".\n"
                                            : "The result is exact.\n");
    }
    if (std::cout.flush()) {
        checkpoint.remove();
    }
}

} // namespace stipple
