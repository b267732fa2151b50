#include "app/cli/study_commands.h"

#include "app/cli/outputs.h"
#include "app/cli/reports.h"
#include "app/cli/simulate_command.h"
#include "app/cli/streams.h"
#include "core/export/csv.h"
#include "core/methods/models/saved_model.h"
#include "core/teaching/reproductions/reproduction.h"
#include "core/teaching/studies/simulation_study.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace stipple {
namespace {

SavedModel modelGivenAs(const std::string& text) {
    if (text.starts_with('{')) {
        return readModel(InputFile::inMemory("The text after --model", text));
    }
    std::error_code ignored;
    const bool isFile =
        std::ranges::count(models(), text, &Model::name) == 0 &&
        (text.find_first_of("./") != std::string::npos || std::filesystem::exists(text, ignored));
    return isFile ? readModel({text}) : SavedModel{&modelNamed(text)};
}

} // namespace

void StudyCommands::addFolder(CLI::App& command) {
    // The main table goes to standard output in any case.
    command.add_option("--out", out_, "Also write a table for each figure into this folder.")
        ->type_name("FOLDER")
        ->transform([](const std::string& name) { return isStandardOutput(name) ? "" : name; });
}

void StudyCommands::addStudy(CLI::App& command, const Method& statistic) {
    command
        .add_option("--model", model_,
                    "A model's name, for its typical settings; or its settings as JSON, or a file of that.")
        ->type_name("MODEL")
        ->required();
    command.add_option("--seed", seed_, "The same seed gives the same patterns. Default: 1.")
        ->check(CLI::NonNegativeNumber.description(""))
        ->type_name("S");
    addFolder(command);
    addFlags(command, simulationStudyParameters(), options_, "Study");
    input_.addTo(command);
    addFlags(command, statistic.parameters, settings_, "Settings");
}

void StudyCommands::addReproduction(CLI::App& command, const Reproduction& reproduction) {
    addFolder(command);
    addFlags(command, reproduction.parameters, options_, "Settings");
}

void StudyCommands::finish(const StudyReport& report, const OutputCheck& check) const {
    warn(report.warnings);
    if (!out_.empty()) {
        report.writeTo(out_, check.inputs());
    }
}

void StudyCommands::study(const Method& statistic) const {
    const SavedModel saved = modelGivenAs(model_);
    OutputCheck check(input_, settings_);
    check.addInput(model_);
    check.requireFolder(out_);
    const StudyReport report =
        simulationStudy({saved.model, frameGivenBy(input_, *saved.model), saved.settings, seed_}, statistic,
                        settings_, options_, {{}, terminalProgress()});
    writeCsv(std::cout, tableOf(report.exhibits.front().result));
    finish(report, check);
}

void StudyCommands::reproduce(const Reproduction& reproduction) const {
    const OutputCheck check(input_);
    check.requireFolder(out_);
    const StudyReport report = stipple::reproduce(reproduction, options_, {{}, terminalProgress()});
    std::cout << report.figuresText();
    finish(report, check);
}

} // namespace stipple
