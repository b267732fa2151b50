#include "core/export/report.h"

#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/methods/local/findings.h"
#include "core/methods/models/model.h"

namespace stipple {
namespace {

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char c : text) {
        safe += c == '&'   ? "&amp;"
                : c == '<' ? "&lt;"
                : c == '>' ? "&gt;"
                : c == '"' ? "&quot;"
                           : std::string(1, c);
    }
    return safe;
}

/// All text comes through here.
std::string element(const std::string& tag, std::string_view text) {
    return "<" + tag + ">" + escaped(text) + "</" + tag + ">\n";
}

std::string listed(const std::string& heading, const std::vector<std::string>& items) {
    std::string html;
    std::ranges::for_each(items, [&](const std::string& item) { html += element("li", item); });
    return items.empty() ? "" : element("h3", heading) + "<ul>\n" + html + "</ul>\n";
}

std::string inWords(const Parameter& parameter, const std::string& value) {
    if (const auto choice = std::ranges::find(parameter.choices, value, &Choice::name);
        choice != parameter.choices.end()) {
        return choice->label;
    }
    const std::vector<std::string_view> parts = split(value, ':');
    return parameter.kind == Parameter::Kind::Lags && parts.size() == 3
               ? std::string(parts[2]) + " values from " + std::string(parts[0]) + " to " +
                     std::string(parts[1])
               : value;
}

/// "Edge correction: Ohser; Space bandwidth ε: 7.7 km", with every digit.
std::string settingsText(const std::vector<Parameter>& parameters, const Settings& settings,
                         const Units& units) {
    std::vector<std::string> parts;
    for (const auto& [name, value] : settings) {
        const auto parameter = std::ranges::find(parameters, name, &Parameter::name);
        if (parameter != parameters.end() && !value.empty()) {
            const std::string& unit = parameter->dimension == Dimension::Length ? units.length : units.time;
            parts.push_back(parameter->label + ": " + inWords(*parameter, value) +
                            (parameter->dimension == Dimension::None || unit.empty() ? "" : " " + unit));
        }
    }
    return joined(parts, "; ") + ".";
}

std::string dataSection(const Dataset& dataset) {
    const Pattern& pattern = dataset.pattern();
    const Units& units = pattern.units();
    const Source& source = dataset.source;
    const auto timeText = [&](double time) {
        return units.calendar ? units.calendar->text(time) : exactText(time);
    };
    std::vector<std::pair<std::string, std::string>> facts{
        {"File", source.events.name()},
        {"Events", shareText(pattern.events().size(), source.table->rows(), "row")},
        {"Window", (pattern.isOnSphere()               ? "The whole sphere"
                    : source.window                    ? source.window->name()
                    : source.get("window-box").empty() ? "Fitted to the events"
                                                       : "A box") +
                       ", with an area of " +
                       quantityText(pattern.area(), units.length.empty() ? "" : units.length + "²", 5)},
        {"Period", timeText(pattern.period().low) + " to " + timeText(pattern.period().high) + " (" +
                       quantityText(pattern.period().length(), units.time, 5) + ")"}};
    facts.resize(pattern.hasTimes() ? 4 : 3);
    if (dataset.georeference) {
        facts.emplace_back(
            "Coordinates",
            dataset.georeference->source.name() + ", worked with " +
                (pattern.isOnSphere() ? "on the sphere" : "in " + dataset.georeference->plane.name()));
    }
    if (!source.example.empty()) {
        facts.emplace_back("Credit", exampleNamed(source.example).credit +
                                         ". Terms: " + exampleNamed(source.example).terms);
    }
    std::string html = element("h2", "Data") + "<table>\n";
    for (const auto& [name, value] : facts) {
        html += "<tr>" + element("th", name) + element("td", value) + "</tr>\n";
    }
    return html + "</table>\n" + listed("Warnings", dataset.warnings());
}

std::string methodsText(const ProjectPattern& pattern, const Result& result, const Result* local) {
    const Source& source = pattern.dataset->source;
    const Units& units = pattern.dataset->pattern().units();
    const Method& statistic = *pattern.statistic;
    std::string text = "The analysis was made with Stipple " STIPPLE_VERSION ". ";
    if (source.simulation) {
        const Recipe& recipe = source.simulation->recipe;
        text += "The events were simulated from the model " + inQuotes(recipe.model->label) + " with seed " +
                std::to_string(recipe.seed) + ". " +
                settingsText(recipe.model->parameters, source.simulation->settings, units) + " ";
    }
    Settings input = withDefaults(inputParameters(), source.settings);
    const Columns& columns = pattern.dataset->rows.columns;
    std::vector<std::string> timeColumns;
    std::ranges::transform(columns.time, std::back_inserter(timeColumns),
                           [&](std::size_t column) { return source.table->columnLabel(column); });
    input["x"] = source.table->columnLabel(*columns.x);
    input["y"] = source.table->columnLabel(*columns.y);
    input["time"] = joined(timeColumns, ", ");
    input.erase("time-range"); // it is among the facts on the data
    text +=
        "The events were read with these settings. " +
        settingsText(pattern.dataset->pattern().hasTimes() ? inputParameters() : timeless(inputParameters()),
                     input, units) +
        " ";
    text += source.rows ? "Only a part of the rows was kept, by cropping or selecting. " : "";
    text += "The result is " + inQuotes(statistic.label) + ". " + statistic.help + " " +
            settingsText(statistic.parameters, result.settings, units);
    for (const Parameter& parameter : statistic.parameters) {
        if (const std::string rule = parameter.valueIn(pattern.settings);
            parameter.kind == Parameter::Kind::Bandwidth && !parseNumber(rule) &&
            result.settings.contains(parameter.name)) {
            text += " " + parameter.label + " was chosen by the rule " + inQuotes(rule) + ".";
        }
    }
    if (!result.envelopeLabel.empty()) {
        text += " The p-value is that of the global extreme rank length test. " +
                settingsText(envelopeParameters(), result.settings, units) +
                (result.nullModel.empty() ? "" : " The null model: " + result.nullModel + ".");
    }
    if (local) {
        const Method& used = methodNamed(local->statistic);
        text += " The events' colours come from " + inQuotes(used.label) + ". " +
                settingsText(concatenated({used.parameters, localTestParameters(), groupParameters()}),
                             local->settings, units);
    }
    return text;
}

std::vector<std::string> referencesFor(const ProjectPattern& pattern, const Result& result,
                                       const Result* local) {
    const std::string& name = result.statistic;
    const auto uses = [&](const std::string& parameter, const std::string& value) {
        return pattern.statistic->find(parameter) != nullptr &&
               pattern.statistic->find(parameter)->valueIn(pattern.settings) == value;
    };
    const std::vector<std::pair<bool, std::string>> all{
        {name.find("product-density") != std::string::npos,
         "On some statistical properties of the spatio-temporal product density. Revista Colombiana de "
         "Estadística 44 (2021), 23–41."},
        {pattern.statistic->isOverLags(),
         "Rodríguez Cortés (2014). Modelling, estimation and applications of second-order spatio-temporal "
         "characteristics of point processes. Thesis, Universitat Jaume I."},
        {name == "shot-noise" || name == "k1" || name == "k2" || name.starts_with("separability") ||
             settingOf(result.settings, "null") == "shot-noise",
         "Møller and Ghorbani (2012). Aspects of second-order analysis of structured inhomogeneous "
         "spatio-temporal point processes. Statistica Neerlandica 66, 472–491."},
        {local != nullptr || pattern.statistic->question == Question::Local,
         "Rodríguez-Cortés, Ghorbani and Mateu (2014). Local indicators of spatio-temporal association: "
         "LISTA functions."},
        {uses("space-bandwidth", "plug-in") || uses("time-bandwidth", "plug-in"),
         "Wand and Jones (1995). Kernel Smoothing."},
        {uses("space-bandwidth", "cross-validation") || uses("time-bandwidth", "cross-validation"),
         "Guan (2007). A least-squares cross-validation bandwidth selection approach in pair correlation "
         "function estimations. Statistics & Probability Letters 77, 1722–1729."},
        {!result.envelopeLabel.empty(), "Myllymäki, Mrkvička, Grabarnik, Seijo and Hahn (2017). Global "
                                        "envelope tests for spatial processes."},
        {name == "knox", "Knox (1964). The detection of space-time interactions."},
        {name == "mantel",
         "Mantel (1967). The detection of disease clustering and a generalized regression approach."},
        {name == "interaction", "Diggle, Chetwynd, Häggkvist and Morris (1995). Second-order analysis of "
                                "space-time clustering. Statistical Methods in Medical Research 4, 124–136."},
        {local != nullptr && local->settings.contains("fdr"),
         "Benjamini and Hochberg (1995). Controlling the false discovery rate."}};
    std::vector<std::string> references;
    for (const auto& [applies, reference] : all) {
        references.insert(references.end(), applies ? 1 : 0, reference);
    }
    return references;
}

} // namespace

std::string reportOf(const ProjectPattern& pattern, const Result& result, const Result* local,
                     const std::vector<ReportFigure>& figures, const std::string& command) {
    std::string html = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" +
                       element("title", pattern.dataset->name) +
                       "<style>body { font-family: sans-serif; max-width: 44em; margin: auto; } th { "
                       "text-align: left; padding-right: 1em; } "
                       "img { max-width: 100%; object-fit: contain; } pre { white-space: pre-wrap; "
                       "}</style>\n</head>\n<body>\n" +
                       element("h1", pattern.dataset->name) + dataSection(*pattern.dataset) +
                       element("h2", pattern.statistic->label) + element("p", result.reading) +
                       listed("Warnings", result.warnings);
    if (local) {
        html += element("p", local->reading) + listed("Warnings", local->warnings);
    }
    for (const ReportFigure& figure : figures) {
        html += R"(<p><img width=")" + std::to_string(ReportFigure::width) + R"(" height=")" +
                std::to_string(ReportFigure::height) + R"(" alt=")" + escaped(figure.caption) +
                R"(" src="data:image/png;base64,)" + figure.picture + "\"><br>\n" +
                element("em", figure.caption) + "</p>\n";
    }
    html += element("h2", "Methods") + element("p", methodsText(pattern, result, local)) +
            (command.empty() ? "" : element("pre", command));
    return html + listed("References", referencesFor(pattern, result, local)) + "</body>\n</html>\n";
}

} // namespace stipple
