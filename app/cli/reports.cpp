#include "app/cli/reports.h"

#include "app/cli/processes.h"
#include "app/cli/streams.h"
#include "core/analysis/method.h"
#include "core/base/time_left.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/data/reading_notes.h"
#include "core/export/command.h"
#include "core/export/number_table.h"
#include "core/methods/catalogue.h"
#include "core/methods/models/model.h"
#include "core/methods/models/saved_model.h"
#include "core/methods/simulation/null_model.h"
#include "core/teaching/reproductions/reproduction.h"

#include <nlohmann/json.hpp>

#include <iostream>
#include <utility>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace stipple {
namespace {

using Json = nlohmann::ordered_json;

/// Invalid UTF-8 is tolerated, since file names may contain it.
std::string textOf(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json orNull(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}
Json orNull(std::optional<double> number) {
    return number ? Json(*number) : Json();
}

Json describe(const Parameter& parameter) {
    Json json{{"name", parameter.name},
              {"label", parameter.label},
              {"help", parameter.help},
              {"default", orNull(parameter.fallback)}};
    if (parameter.dimension != Dimension::None) {
        json["unit"] = parameter.dimension == Dimension::Length ? "length" : "time";
    }
    if (!parameter.choices.empty()) {
        json["choices"] = parameter.choiceNames();
    }
    if (!parameter.range.empty()) {
        json["range"] = {parameter.range.low, parameter.range.high};
    }
    return json;
}

/// The catalogue's entry for a statistic or a model.
template <class Declared>
Json entryFor(const Declared& declared) {
    Json entry{{"name", declared.name}, {"label", declared.label}, {"help", declared.help}};
    for (const Parameter& parameter : declared.parameters) {
        entry["parameters"].push_back(describe(parameter));
    }
    return entry;
}

void addFigures(const Figures& figures, Json& json) {
    for (const auto& [name, value] : figures) {
        json[name] =
            value == std::floor(value) && std::abs(value) < 1e15 ? Json(std::int64_t(value)) : Json(value);
    }
}

void addVerdicts(const Verdicts& verdicts, Json& json) {
    for (const Verdicts::Item& item : verdicts.items) {
        Json own{{"verdict", item.verdict}, {"reading", item.reading}};
        addFigures(item.figures, own);
        (item.checkOf.empty() ? json : json[item.checkOf]["checks"])[item.name] = std::move(own);
    }
}

Json summaryOf(const std::string& kind, const Dataset& dataset, const Finding& finding) {
    const Outcome& outcome = *finding.outcome;
    std::vector<std::string> warnings = dataset.warnings();
    warnings.insert(warnings.end(), outcome.warnings.begin(), outcome.warnings.end());
    const Method& named = finding.method->basis ? finding.method->basis(finding.settings) : *finding.method;
    Json json{{kind, named.name}, {"events", dataset.pattern().events().size()}};
    const auto* verdicts = outcome.find<Verdicts>();
    verdicts ? addVerdicts(*verdicts, json) : addFigures(outcome.figures(), json);
    json.update({{"settings", outcome.settings}, {"reading", outcome.reading}, {"warnings", warnings}});
    return json;
}

Json questionsOf(const Dataset& dataset) {
    Json questions = Json::array();
    for (const DataNote& note : dataset.notes) {
        if (note.isQuestion) {
            Json& answers = questions.emplace_back(Json{{"question", note.text}})["answers"];
            std::ranges::for_each(note.remedies, [&](const Remedy& answer) {
                answers.push_back({{"label", answer.label}, {"settings", answer.changes}});
            });
        }
    }
    return questions;
}

Json byColumn(const NumberTable& table) {
    Json json;
    for (const NumberColumn& column : table.columns) {
        json[column.name] = column.values;
    }
    return json;
}

} // namespace

std::string catalogueReport() {
    Json json{{"statistics", Json::array()},
              {"models", Json::array()},
              {"tests", Json::array()},
              {"examples", Json::array()}};
    for (const auto& [verb, key] : {std::pair{Verb::Estimate, "statistics"},
                                    {Verb::Test, "tests"},
                                    {Verb::Fit, "fits"},
                                    {Verb::Scan, "scans"},
                                    {Verb::Map, "maps"}}) {
        for (const Method* method : methodsUnder(verb)) {
            json[key].push_back(entryFor(*method));
            json[key].back()["question"] = method->heading.name;
        }
    }
    for (const Model& model : models()) {
        json["models"].push_back(entryFor(model));
    }
    for (const Reproduction& study : reproductions()) {
        json["studies"].push_back(entryFor(study));
    }
    for (const Choice& null : nullParameter().choices) {
        json["nulls"].push_back({{"name", null.name}, {"label", null.label}});
    }
    for (const Example& example : examples()) {
        json["examples"].push_back({{"name", example.name},
                                    {"title", example.title},
                                    {"description", example.description},
                                    {"credit", example.credit},
                                    {"terms", example.terms}});
    }
    return textOf(json);
}

std::string datasetReport(const Dataset& dataset) {
    const Pattern& pattern = dataset.pattern();
    const PlugIn& plugIn = dataset.cache->plugIn();
    const std::optional<Calendar>& calendar = pattern.units().calendar;
    const auto time = [&](double value) {
        const Json written = calendar ? Json(calendar->text(value)) : Json(value);
        return pattern.hasTimes() ? written : Json();
    };
    const std::optional<Georeference>& reference = dataset.georeference;
    const Table& table = *dataset.source.table;
    const Columns& columns = dataset.rows.columns;
    Json timeColumns = Json::array();
    for (const std::size_t column : columns.time) {
        timeColumns.push_back(table.columnLabel(column));
    }
    Json unused = Json::array();
    for (const std::size_t column : columns.unusedTimes) {
        unused.push_back(table.columnLabel(column));
    }
    return textOf({{"rows", table.rows()},
                   {"usable", dataset.usable},
                   {"events", pattern.events().size()},
                   {"outside", pattern.outside().size()},
                   {"duplicates", dataset.duplicates},
                   {"repeated_places", dataset.repeatedPlaces},
                   {"time_min", time(dataset.times.low)},
                   {"time_max", time(dataset.times.high)},
                   {"time_rounding", orNull(timeRoundingOf(pattern))},
                   {"geometry", pattern.isOnSphere() ? "sphere" : "plane"},
                   {"area", pattern.area()},
                   {"perimeter", pattern.isOnSphere() ? 0 : pattern.window().perimeter()},
                   {"length_unit", orNull(pattern.units().length)},
                   {"time_unit", orNull(pattern.units().time)},
                   {"crs", reference ? Json(reference->source.code()) : Json()},
                   {"projection", reference ? Json(reference->plane.code()) : Json()},
                   {"distortion", reference ? Json(reference->distortion) : Json()},
                   {"columns",
                    {{"x", table.columnLabel(*columns.x)},
                     {"y", table.columnLabel(*columns.y)},
                     {"time", timeColumns},
                     {"unused_times", unused}}},
                   {"questions", questionsOf(dataset)},
                   {"space_bandwidth", orNull(plugIn.spaceBandwidth(Kernel::epanechnikov()))},
                   {"time_bandwidth", orNull(plugIn.timeBandwidth(Kernel::box()))},
                   {"warnings", dataset.warnings()}});
}

std::string summaryReport(const Dataset& dataset, const Finding& finding) {
    // A test's figures have a "statistic" of their own.
    Json json = summaryOf(finding.outcome->find<NullDistribution>() ? "test" : "statistic", dataset, finding);
    if (const std::optional<SavedModel>& model = finding.outcome->nullModel) {
        json["null_model"] = Json::parse(modelText(*model));
    }
    return textOf(json);
}

std::string testReport(const Dataset& dataset, const Finding& finding, bool values) {
    Json json = summaryOf("test", dataset, finding);
    if (const auto* test = finding.outcome->find<NullDistribution>(); values && test != nullptr) {
        json["values"].push_back(byColumn(tableOf(*test)));
    }
    if (const auto* counts = finding.outcome->find<PairCounts>(); values && counts != nullptr) {
        json["values"].push_back(byColumn(tableOf(*counts)));
    }
    return textOf(json);
}

std::string fitReport(const Dataset& dataset, const Finding& finding, const ModelFit& fit, bool values) {
    Json json = summaryOf("model", dataset, finding);
    json["model"] = finding.method->commandName();
    for (const NumberColumn& column : tableOf(fit.terms).columns) {
        for (std::size_t k = 0; column.texts.empty() && k < fit.terms.size(); ++k) {
            if (column.name != "robust_error" || !std::isnan(column.values[k])) {
                json["coefficients"][fit.terms[k].name][column.name] = column.values[k];
            }
        }
    }
    for (std::size_t k = 0; values && k < fit.curves.size(); ++k) {
        json["values"].push_back(byColumn(tableOf(fit.curves[k])));
    }
    json["fit_settings"] = json["settings"];
    json.erase("settings");
    // With the model's own settings the report can serve as a null.
    if (fit.model) {
        json.update(Json::parse(modelText(*fit.model)));
    }
    return textOf(json);
}

std::string simulationReport(const Simulation& simulation) {
    return textOf({{"model", simulation.recipe.model->name},
                   {"seed", simulation.recipe.seed},
                   {"settings", simulation.settings},
                   {"warnings", simulation.realisation.warnings}});
}

decltype(Task::progress) terminalProgress() {
    bool watched = false;
#if __has_include(<unistd.h>)
    watched = isatty(STDERR_FILENO) != 0;
#endif

    static const std::string wipe = '\r' + std::string(72, ' ') + '\r';
    // The progress line is erased when the last copy of this pointer is destroyed.
    const std::shared_ptr<std::string> line(new std::string, [](const std::string* last) {
        remarks() << (last->empty() ? "" : wipe);
        delete last;
    });
    return [line, watched, left = std::make_shared<TimeLeft>()](std::string_view stage, double done) {
        left->report(stage, done);
        if (const std::string warning = left->warning(); !warning.empty() && processes::own() == 0) {
            remarks() << (watched ? wipe : "") << "note: " << warning << '\n';
        }
        const std::string time = left->text();
        const std::string text = std::string(stage) + ": " + std::to_string(long(100 * done)) + "%" +
                                 (time.empty() ? "" : ", " + time);
        if (watched && std::exchange(*line, text) != text) {
            remarks() << wipe << text;
        }
    };
}

void tellHowItWasRead(const Dataset& dataset) {
    if (dataset.source.example.empty() && !dataset.source.simulation) {
        remarks() << "note: " << describeReading(*dataset.source.table, dataset.rows.columns) << '\n';
    }
    for (const DataNote& note : dataset.notes) {
        // A question means that the file may have been misread, so it is printed even with --quiet.
        (note.isQuestion ? std::cerr : remarks())
            << (note.isQuestion ? "question: " : "warning: ") << note.text << '\n';
        for (std::size_t k = 0; note.isQuestion && k < note.remedies.size(); ++k) {
            std::cerr << (k == 0 ? "    to confirm:  " : "    or instead:  ")
                      << flagsFor(note.remedies[k].changes) << '\n';
        }
    }
}

void warn(const std::vector<std::string>& warnings, const Settings& idle) {
    for (const std::string& warning : warnings) {
        if (!warning.empty()) {
            remarks() << "warning: " << warning << '\n';
        }
    }
    for (const auto& [name, why] : idle) {
        remarks() << "warning: --" << name << " has no effect. " << why << '\n';
    }
}

} // namespace stipple
