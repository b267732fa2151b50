#include "app/cli/analysis_command.h"

#include "app/cli/reports.h"
#include "core/analysis/inference/simulations.h"
#include "core/analysis/result_text.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace stipple {

void AnalysisCommand::addTo(CLI::App& command, const Statistic& statistic, bool withEnvelope) {
    if (statistic.takesEnvelope()) {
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
    const Dataset dataset = loadWithWarnings(input_.source());
    if (withEnvelope) {
        runEnvelope(dataset, statistic);
        return;
    }
    const Result result = *estimate(statistic, {*dataset.study, settings_});
    warn(result.warnings, result.idleSettings);
    if (!statistic.takesEnvelope()) {
        std::cout << (statistic.question == Question::Test ? testReport : fitReport)(dataset, result,
                                                                                     values_);
        return;
    }
    if (!summary_.empty()) {
        writeReport(summary_, resultReport(dataset, result));
    }
    writeCsv(std::cout, result, diagnostics_);
}

void AnalysisCommand::runEnvelope(const Dataset& dataset, const Statistic& statistic) const {
    const std::size_t wanted = simulationsWanted(envelope_);
    Simulations simulations(dataset.study, statistic, settings_, {envelope_});
    simulations.extendTo(wanted, {{}, terminalProgress()});
    const Result result = simulations.envelope(envelope_);
    warn(result.warnings, result.idleSettings);
    writeCsv(std::cout, result,
             diagnostics_); // before the summary, lest a mistyped name waste the simulations
    if (summary_.empty()) {
        std::cerr << result.reading << '\n';
    } else {
        writeReport(summary_, resultReport(dataset, result, simulations.null().model));
    }
}

} // namespace stipple
