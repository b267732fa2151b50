#include "app/cli/analysis_command.h"

#include "app/cli/project_commands.h"
#include "app/cli/reports.h"
#include "core/analysis/inference/simulations.h"
#include "core/analysis/project/exports.h"
#include "core/analysis/result_text.h"
#include "core/io/output_file.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace stipple {

void AnalysisCommand::addTo(CLI::App& command, const Statistic& statistic, bool withEnvelope) {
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

void AnalysisCommand::run(const Statistic& statistic, bool withEnvelope) const {
    const Dataset dataset = loadInput(input_);
    const Result result =
        withEnvelope ? envelopeOf(dataset.study, statistic, settings_, {envelope_}, {{}, terminalProgress()})
                     : *estimate(statistic, {*dataset.study, settings_});
    warn(result.warnings, result.idleSettings);
    if (!statistic.isOverLags()) {
        std::cout << (statistic.question == Question::Test ? testReport : fitReport)(dataset, result,
                                                                                     values_);
        return;
    }
    // The table comes first, lest a mistyped name of the summary waste the simulations.
    out_.empty() ? writeCsv(std::cout, result, diagnostics_)
                 : exportResult(*dataset.study, result, out_, diagnostics_);
    if (!summary_.empty()) {
        writeWhole(summary_, resultReport(dataset, result));
    } else if (withEnvelope) {
        std::cerr << result.reading << '\n';
    }
}

} // namespace stipple
