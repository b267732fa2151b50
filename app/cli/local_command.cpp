#include "app/cli/local_command.h"

#include "app/cli/project_commands.h"
#include "app/cli/reports.h"
#include "core/data/pattern_cache.h"
#include "core/export/csv.h"
#include "core/io/output_file.h"
#include "core/methods/local/event_tables.h"

#include <CLI/CLI.hpp>

#include <iostream>
#include <sstream>

namespace stipple {
namespace {

Parameter statisticParameter() {
    Parameter parameter{.name = "statistic",
                        .label = "Statistic",
                        .kind = Parameter::Kind::Choice,
                        .help = "Whose surfaces are compared.",
                        .fallback = "local-product-density"};
    for (const Method& statistic : statistics()) {
        if (statistic.question == Question::Local) {
            parameter.choices.push_back({statistic.name, statistic.label});
        }
    }
    return parameter;
}

/// The request without the settings of the command itself.
Request without(Request request, const std::vector<Parameter>& parameters) {
    std::ranges::for_each(parameters,
                          [&](const Parameter& parameter) { request.settings.erase(parameter.name); });
    return request;
}

} // namespace

std::vector<Parameter> LocalCommand::testParameters() {
    return concatenated({{statisticParameter()},
                         localTestParameters(),
                         methodNamed(statisticParameter().fallback).parameters});
}

void LocalCommand::addShared(CLI::App& command, bool withColumns) {
    command
        .add_option_function<std::string>(
            "--events", [this](const std::string& rows) { events_ = rows; },
            "Only these data rows, from 1, as in 1,5,20-30.")
        ->type_name("ROWS");
    if (withColumns) {
        command.add_flag("--columns", columns_, "Add the columns of the events' file.");
    }
    command.add_option("--summary", summary_, "Write the settings used and the reading, as JSON.")
        ->type_name("FILE");
    input_.addTo(command);
}

void LocalCommand::addEstimate(CLI::App& command, const Method& statistic) {
    command.add_flag("--mean", mean_,
                     "Give the events' mean surface and the global one, in place of each event's.");
    addShared(command, false);
    addFlags(command, statistic.parameters, settings_, "Settings");
}

void LocalCommand::addTest(CLI::App& command) {
    addShared(command, true);
    addFlags(command, testParameters(), settings_, "Settings (by default on 12 x 12 short lags)");
}

void LocalCommand::addGroups(CLI::App& command, const Method& statistic) {
    command.add_flag("--mean", mean_, "Give each group's mean surface, in place of each event's group.");
    addShared(command, true);
    addFlags(command, concatenated({groupParameters(), statistic.parameters}), settings_,
             "Settings (by default on 12 x 12 short lags)");
}

void LocalCommand::run(const std::function<Result(const Request&)>& write) const {
    const Dataset dataset = loadInput(input_);
    const Result result =
        write({*dataset.cache,
               settings_,
               Precision::Exact,
               {},
               events_ ? std::make_shared<const Ranks>(eventsNamed(*dataset.cache, *events_)) : nullptr});
    warn(result.warnings, result.idleSettings);
    if (!summary_.empty()) {
        writeWhole(summary_, resultReport(dataset, result));
    }
}

void LocalCommand::estimate(const Method& statistic) const {
    run([&](const Request& request) {
        if (!mean_) {
            return writeLocalSurfaces(std::cout, statistic, request);
        }
        Result result = *stipple::estimate(statistic, request);
        writeCsv(std::cout, result, false);
        return result;
    });
}

void LocalCommand::test() const {
    const Method& statistic = methodNamed(statisticParameter().choiceIn(settings_));
    run([&](const Request& request) {
        const EventFindings findings = [&] {
            Request own = without(without(request, localTestParameters()), {statisticParameter()});
            own.task.progress = terminalProgress();
            return localTest(statistic, own, settingsFor(localTestParameters(), settings_));
        }();
        writeFindings(std::cout, request.cache, findings, columns_);
        return findings.summary;
    });
}

void LocalCommand::group(const Method& statistic) const {
    run([&](const Request& request) {
        const EventFindings findings = localGroups(statistic, without(request, groupParameters()), settings_);
        if (!mean_) {
            writeFindings(std::cout, request.cache, findings, columns_);
        }
        for (std::size_t group = 0; mean_ && group < findings.means.size(); ++group) {
            std::stringstream table;
            writeCsv(table, findings.means[group], false);
            std::string line;
            std::getline(table, line);
            std::cout << (group == 0 ? "group," + line + "\n" : "");
            while (std::getline(table, line)) {
                std::cout << group + 1 << ',' << line << '\n';
            }
        }
        return findings.summary;
    });
}

} // namespace stipple
