#include "app/cli/method_command.h"
#include "app/cli/outputs.h"
#include "app/cli/processes.h"
#include "app/cli/project_commands.h"
#include "app/cli/reports.h"
#include "app/cli/simulate_command.h"
#include "app/cli/streams.h"
#include "app/cli/study_commands.h"
#include "app/cli/usage.h"
#include "core/analysis/method.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/named.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/export/exports.h"
#include "core/geometry/projection.h"
#include "core/io/temporary_path.h"
#include "core/methods/catalogue.h"
#include "core/methods/models/model.h"
#include "core/teaching/reproductions/reproduction.h"

#include <CLI/CLI.hpp>

#include <iostream>
#include <set>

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
        addCommonFlags(app_);
        app_.footer(examplesOf(""));
        addReport("list", "List the statistics, models, tests and examples, as JSON.", catalogueReport);
        input_.addTo(addReport("info", "Describe a pattern, as JSON.",
                               [this] { return datasetReport(loadInput(input_)); }));
        addMethods();
        CLI::App& exports =
            addFamily("export", "Write a pattern in its own coordinates, as CSV, GeoPackage or GeoJSON.",
                      "part of a pattern");
        projects_.addExport(addCommand(
            exports, "events", "The events in the study area and period, with their columns.", [this] {
                projects_.exportWith([](const Dataset& dataset, const std::filesystem::path& path) {
                    return exportEvents(dataset, path);
                });
            }));
        projects_.addExport(addCommand(exports, "window",
                                       "The study area, whether it was given or fitted to the events.",
                                       [this] { projects_.exportWith(exportWindow); }));
        projects_.addRun(addCommand(app_, "run", "Recompute a saved project, and write its tables.",
                                    [this] { projects_.run(); }));
        CLI::App& simulate = addFamily(
            "simulate", "Make a pattern from a model, as CSV. A file of events lends its window and period.",
            "model");
        for (const Model& model : models()) {
            simulation_.addTo(
                addCommand(simulate, model.name, model.help, [this, &model] { simulation_.run(model); }),
                model);
        }
        addStudies();
    }

    int run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            if (error.get_exit_code() == 0) {
                return app_.exit(error);
            }
            checkLastName();
            // The value of a misspelt flag is taken for a file name, which may have caused another error
            // first.
            if (!app_.remaining(true).empty()) {
                throw unexpectedArguments(app_, lastCommand());
            }
            throw SettingError("", std::string(error.what()) + ". Add --help to see the usage.");
        }
        const auto action = actions_.find(&lastCommand());
        if (action == actions_.end()) {
            std::cerr << app_.help();
            return badUsage;
        }
        if (quiet_) {
            beQuiet();
        }
        const ThreadLimit limit(threads_);
        if (processes::own() == 0 || sharedOut_.contains(action->first)) {
            action->second();
        }
        if (processes::own() == 0 && !std::cout.flush()) {
            throw DataError("The output could not be written. Check that the disk has room.");
        }
        return 0;
    }

private:
    void addCommonFlags(CLI::App& command) {
        command
            .add_option("--threads", threads_,
                        "How many threads to use; by default all. Results do not change.")
            ->check(CLI::Range(1, 4096).description(""))
            ->type_name("N");
        command.add_flag(
            "-q,--quiet", quiet_,
            "Print no notes, warnings or progress; only errors, and questions on how to read a file.");
    }

    CLI::App& addCommand(CLI::App& parent, const std::string& name, const std::string& help,
                         const std::function<void()>& action = {}) {
        CLI::App& command = *parent.add_subcommand(name, help);
        addCommonFlags(command);
        command.footer(examplesOf(&parent == &app_ ? name : parent.get_name() + " " + name));
        if (action) {
            actions_[&command] = action;
        }
        return command;
    }

    CLI::App& addReport(const std::string& name, const std::string& help,
                        const std::function<std::string()>& report) {
        CLI::App& command = addCommand(app_, name, help, [this, report] {
            OutputCheck(input_).requireFile("out", out_);
            writeText(out_, report());
        });
        command.add_option("--out", out_, "Write the JSON to a file.")->type_name("FILE");
        return command;
    }

    /// Adds a command, such as `estimate`, that must be followed by the name of something of this kind.
    CLI::App& addFamily(const std::string& name, const std::string& help, const std::string& kind) {
        CLI::App& family = addCommand(app_, name, help);
        family.require_subcommand(0, 1);
        kinds_[&family] = kind;
        return family;
    }

    void addMethod(CLI::App& family, const std::string& name, const std::string& help,
                   const MethodCommand::Form& form) {
        CLI::App& command = addCommand(family, name, help, [this, form] { methods_.run(form); });
        methods_.addTo(command, form);
        if (form.isLongRun()) {
            sharedOut_.insert(&command);
        }
    }

    void addMethods(Verb verb, const std::string& help, const std::string& kind) {
        CLI::App& family = addFamily(nameOf(verb), help, kind);
        for (const Method* method : methodsUnder(verb)) {
            addMethod(family, method->commandName(), method->help, {method});
        }
    }

    void addMethods() {
        for (const Method* method : methodsUnder(Verb::Overview)) {
            addMethod(app_, method->name, method->help + " As JSON.", {method});
        }
        addMethods(Verb::Estimate, "Estimate a statistic, as CSV.", "statistic");
        CLI::App& envelope =
            addFamily("envelope", "Test a statistic against simulations, as CSV with their envelope.",
                      "global statistic");
        for (const Method* method : methods()) {
            if (method->takesEnvelope) {
                addMethod(envelope, method->name, method->help, {method, true});
            }
        }
        addMethods(Verb::Test, "Test for interaction of place and time, as JSON, or test each event, as CSV.",
                   "test");
        // `group` is followed by the name of the statistic that it works on.
        CLI::App& group = addFamily(nameOf(Verb::Group), "Group the events by their local surfaces, as CSV.",
                                    "local statistic");
        for (const Method* method : methodsUnder(Verb::Group)) {
            for (const Choice& statistic : method->parameters.front().choices) {
                const Settings fixed{{method->parameters.front().name, statistic.name}};
                addMethod(group, statistic.name, method->basis(fixed).help, {method, false, fixed});
            }
        }
        addMethods(Verb::Scan, "Find where and when events cluster, as CSV.", "model of a scan");
        addMethods(Verb::Map, "Map the density of events or their relative risk, as CSV.", "map");
        addMethods(Verb::Fit, "Fit a model, as JSON.", "model that can be fitted");
    }

    void addStudies() {
        CLI::App& study =
            addFamily("study", "Find how a statistic behaves over many patterns from a model, as CSV.",
                      "global statistic");
        for (const Method* statistic : methods()) {
            if (statistic->takesEnvelope) {
                studies_.addStudy(addCommand(study, statistic->name, statistic->help,
                                             [this, statistic] { studies_.study(*statistic); }),
                                  *statistic);
            }
        }
        CLI::App& reproduce =
            addFamily("reproduce", "Compute a published study afresh, as CSV with its figures beside ours.",
                      "published study");
        for (const Reproduction& each : reproductions()) {
            studies_.addReproduction(
                addCommand(reproduce, each.name, each.help, [this, &each] { studies_.reproduce(each); }),
                each);
        }
    }

    /// Throws if a family is followed by a name that it does not have.
    void checkLastName() const {
        const CLI::App& last = lastCommand();
        if (kinds_.contains(&last) && !last.remaining().empty()) {
            std::vector<std::string> names;
            for (const CLI::App* command : last.get_subcommands({})) {
                names.push_back(command->get_name());
            }
            if (std::ranges::count(names, last.remaining().front()) == 0) {
                throw notAmong(names, last.remaining().front(), kinds_.at(&last));
            }
        }
    }

    const CLI::App& lastCommand() const {
        const CLI::App* command = &app_;
        while (!command->get_subcommands().empty()) {
            command = command->get_subcommands().front();
        }
        return *command;
    }

    CLI::App app_{"Statistics of events in space and time.", "stipple-cli"};
    std::map<const CLI::App*, std::function<void()>> actions_;
    std::map<const CLI::App*, std::string> kinds_;
    /// The commands that all processes share under mpirun. The first process runs any other command alone.
    std::set<const CLI::App*> sharedOut_;
    MethodCommand methods_;
    ProjectCommands projects_;
    SimulateCommand simulation_;
    StudyCommands studies_;
    InputFlags input_;
    std::string out_;
    int threads_ = 0;
    bool quiet_ = false;
};

} // namespace
} // namespace stipple

int main(int argc, char** argv) {
    using namespace stipple;
    keepFreedMemory();
    keepProjOffline();
    removeTemporaryPathsOnSignals();
    processes::join();
    const auto fail = [](int status, const std::string& message) {
        return processes::leave(status, "error: " + message + "\n");
    };
    try {
        return processes::leave(CommandLine().run(argc, argv), "");
    } catch (const SettingError& error) {
        return fail(badUsage, (error.setting().empty() ? "" : "--" + error.setting() + ": ") + error.what());
    } catch (const DataError& error) {
        return fail(badData, error.what() + flagHint(error.setting()));
    } catch (const std::bad_alloc&) {
        return fail(badData, "There is not enough memory. Use fewer events or lags.");
    } catch (const std::exception& error) {
        return fail(badData, error.what());
    }
}
