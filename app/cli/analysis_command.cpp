#include "app/cli/analysis_command.h"

#include "app/cli/process_team.h"
#include "app/cli/processes.h"
#include "app/cli/project_commands.h"
#include "app/cli/reports.h"
#include "core/base/text.h"
#include "core/export/csv.h"
#include "core/export/exports.h"
#include "core/io/output_file.h"
#include "core/methods/refinement.h"
#include "core/methods/simulation/simulations.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace stipple {

void AnalysisCommand::addTo(CLI::App& command, const Method& statistic, bool withEnvelope) {
    if (statistic.isOverLags()) {
        command
            .add_option("--out", out_,
                        "Write to a file: .csv, .gpkg, .geojson, a surface .vtk, or a map .tif.")
            ->type_name("FILE");
        command.add_flag("--diagnostics", diagnostics_,
                         "Add the columns that say how far to trust each cell.");
        command
            .add_option("--summary", summary_,
                        withEnvelope ? "Write the p-value, the settings used and the reading, as JSON."
                                     : "Write the settings used and the reading, as JSON.")
            ->type_name("FILE");
        addLongRunFlags(command, withEnvelope);
    } else {
        command.add_flag("--values", values_,
                         statistic.question == Question::Test ? "Add the value of each permutation."
                                                              : "Add the estimated and fitted curves.");
    }
    input_.addTo(command);
    addFlags(command, statistic.parameters, settings_, "Settings");
    if (withEnvelope) {
        addFlags(command, envelopeParameters(), envelope_, "Envelope");
    }
}

void AnalysisCommand::addLongRunFlags(CLI::App& command, bool withEnvelope) {
    const std::string group = "Long runs";
    if (!withEnvelope) {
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
    command.add_option("--checkpoint-every", checkpointEvery_, "How often to write it; by default 60.")
        ->check(CLI::Range(0.0, 1e9).description(""))
        ->type_name("SECONDS")
        ->group(group);
}

Result AnalysisCommand::compute(const Method& statistic, bool withEnvelope, const Dataset& dataset,
                                const Task& task) const {
    if (withEnvelope) {
        return envelopeOf(dataset.cache, statistic, settings_, {envelope_}, task);
    }
    const Request request{*dataset.cache, settings_, Precision::Exact, task};
    if (tolerance_ == 0) {
        return *estimate(statistic, request);
    }
    Result result = *refine(statistic, request, {tolerance_});
    if (!result.samplingError) { // scripts find the same columns whatever the pattern's size
        result.layers.push_back(
            {"sampling_se", "", "", Grid(result.estimate().rows(), result.estimate().columns())});
        result.figures.emplace_back("sampling_error", 0);
    }
    return result;
}

void AnalysisCommand::write(const Result& result, const Dataset& dataset, bool withEnvelope) const {
    // The table comes first, lest a mistyped name of the summary waste the simulations.
    out_.empty() ? writeCsv(std::cout, result, diagnostics_)
                 : exportResult(*dataset.cache, result, out_, diagnostics_);
    if (!summary_.empty()) {
        writeWhole(summary_, resultReport(dataset, result));
    } else if (withEnvelope) {
        std::cerr << result.reading << '\n';
    }
    if (tolerance_ > 0) {
        std::cerr << (result.samplingError ? "The sampling error is " + samplingErrorText(result) + ".\n"
                                           : "The result is exact.\n");
    }
}

void AnalysisCommand::run(const Method& statistic, bool withEnvelope) const {
    const Dataset dataset = loadInput(input_.suiting(statistic.domain));
    if (!statistic.isOverLags()) {
        const Result result = *estimate(statistic, {*dataset.cache, settings_});
        warn(result.warnings, result.idleSettings);
        std::cout << (statistic.question == Question::Test ? testReport : fitReport)(dataset, result,
                                                                                     values_);
        return;
    }
    Settings all = settings_;
    all.insert(envelope_.begin(), envelope_.end());
    const std::string command =
        statistic.name + (withEnvelope ? " envelope" : " to " + exactText(tolerance_));
    const bool shared = processes::count() > 1 || !checkpoint_.empty();
    const std::string fingerprint = shared ? fingerprintOf(dataset.pattern(), command, all) : "";
    Checkpoint checkpoint(checkpoint_, fingerprint, checkpointEvery_);
    ProcessTeam team(fingerprint, checkpoint);
    const Result result =
        compute(statistic, withEnvelope, dataset, {{}, terminalProgress(), shared ? &team : nullptr});
    if (processes::own() == 0) {
        warn(result.warnings, result.idleSettings);
        write(result, dataset, withEnvelope);
        if (std::cout.flush()) {
            checkpoint.remove();
        }
    }
}

} // namespace stipple
