#include "app/cli/flags.h"
#include "app/cli/reports.h"
#include "app/cli/simulate_command.h"
#include "core/analysis/models/model.h"
#include "core/analysis/result_text.h"
#include "core/analysis/statistic.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

#include <CLI/CLI.hpp>

#include <iostream>

namespace stipple {
namespace {

constexpr int badData = 1;
constexpr int badUsage = 2;

/// Points to the flag that would cure an error.
std::string flagHint(const std::string& setting) {
    if (setting.empty()) {
        return {};
    }
    if (setting == "x" || setting == "y") {
        return " Use --x and --y.";
    }
    const auto input = std::ranges::find(inputParameters(), setting, &Parameter::name);
    if (input == inputParameters().end()) {
        return " See --" + setting + ".";
    }
    const std::vector<std::string> choices = input->choiceNames();
    return " Use --" + setting + (choices.empty() ? "" : " " + joined(choices, "|")) + ".";
}

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", STIPPLE_VERSION);
        app_.require_subcommand(0, 1);
        addThreads(app_);
        list_ = addCommand(app_, "list", "List the statistics, models and examples, as JSON.");
        info_ = addCommand(app_, "info", "Describe a pattern, as JSON.");
        input_.addTo(*info_);
        estimate_ = addCommand(app_, "estimate", "Estimate a statistic, as CSV.");
        estimate_->require_subcommand(0, 1);
        for (const Statistic& statistic : statistics()) {
            CLI::App* command = addCommand(*estimate_, statistic.name, statistic.help);
            command->add_flag("--diagnostics", diagnostics_,
                              "Add the columns that say how far to trust each cell.");
            command->add_option("--summary", summary_, "Write the settings used and the reading, as JSON.")
                ->type_name("FILE");
            input_.addTo(*command);
            addFlags(*command, statistic.parameters, settings_, "Settings");
        }
        simulate_ =
            addCommand(app_, "simulate",
                       "Make a pattern from a model, as CSV. A file of events lends its window and period.");
        simulate_->require_subcommand(0, 1);
        for (const Model& model : models()) {
            simulation_.addTo(*addCommand(*simulate_, model.name, model.help), model);
        }
    }

    int run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            if (error.get_exit_code() == 0) {
                return app_.exit(error);
            }
            if (estimate_->parsed() && estimate_->get_subcommands().empty() &&
                !estimate_->remaining().empty()) {
                statisticNamed(estimate_->remaining().front());
            }
            if (simulate_->parsed() && simulate_->get_subcommands().empty() &&
                !simulate_->remaining().empty()) {
                modelNamed(simulate_->remaining().front());
            }
            throw SettingError("", std::string(error.what()) + ". Add --help to see the usage.");
        }
        const ThreadLimit limit(threads_);
        if (list_->parsed()) {
            std::cout << catalogueReport();
        } else if (info_->parsed()) {
            std::cout << datasetReport(load());
        } else if (estimate_->parsed() && !estimate_->get_subcommands().empty()) {
            runEstimate(statisticNamed(estimate_->get_subcommands().front()->get_name()));
        } else if (simulate_->parsed() && !simulate_->get_subcommands().empty()) {
            simulation_.run(modelNamed(simulate_->get_subcommands().front()->get_name()));
        } else {
            std::cerr << app_.help();
            return badUsage;
        }
        if (!std::cout.flush()) {
            throw DataError("The output could not be written. Check that the disk has room.");
        }
        return 0;
    }

private:
    void addThreads(CLI::App& command) {
        command
            .add_option("--threads", threads_,
                        "How many threads to use; by default all. Results do not change.")
            ->check(CLI::Range(1, 4096).description(""))
            ->type_name("N");
    }

    CLI::App* addCommand(CLI::App& parent, const std::string& name, const std::string& help) {
        CLI::App* command = parent.add_subcommand(name, help);
        addThreads(*command);
        return command;
    }

    Dataset load() const {
        Dataset dataset = loadDataset(input_.source());
        warn(dataset.warnings());
        return dataset;
    }

    void runEstimate(const Statistic& statistic) const {
        const Dataset dataset = load();
        const Result result = *estimate(statistic, {*dataset.study, settings_});
        warn(result.warnings, result.idleSettings);
        if (!summary_.empty()) {
            writeReport(summary_, resultReport(dataset, result));
        }
        writeCsv(std::cout, result, diagnostics_);
    }

    CLI::App app_{"Statistics of events in space and time.", "stipple-cli"};
    CLI::App* list_;
    CLI::App* info_;
    CLI::App* estimate_;
    CLI::App* simulate_;
    SimulateCommand simulation_;
    InputFlags input_;
    Settings settings_;
    int threads_ = 0;
    bool diagnostics_ = false;
    std::string summary_;
};

} // namespace
} // namespace stipple

int main(int argc, char** argv) {
    try {
        return stipple::CommandLine().run(argc, argv);
    } catch (const stipple::SettingError& error) {
        std::cerr << "error: " << (error.setting().empty() ? "" : "--" + error.setting() + ": ")
                  << error.what() << '\n';
        return stipple::badUsage;
    } catch (const stipple::DataError& error) {
        std::cerr << "error: " << error.what() << stipple::flagHint(error.setting()) << '\n';
    } catch (const std::bad_alloc&) {
        std::cerr << "error: There is not enough memory. Use fewer events or lags.\n";
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
    }
    return stipple::badData;
}
