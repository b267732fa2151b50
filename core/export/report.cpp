#include "core/export/report.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/data/population.h"
#include "core/export/method_text.h"
#include "core/io/readers/attribute.h"

#include <algorithm>

namespace stipple {
namespace {

/// Qt makes the PDF, so this keeps to what its rich text understands.
constexpr const char* reportStyle =
    "body { font-family: sans-serif; font-size: 10pt; color: #1d2025; max-width: 620px; margin: auto; }\n"
    "h1, h2 { color: #1f4e79; font-weight: 600; } h3 { font-size: 10pt; }\n"
    "th { text-align: left; vertical-align: top; padding-right: 14px; white-space: nowrap; }\n"
    ".list td, .list th { font-size: 8.5pt; padding-right: 9px; }\n"
    "img { max-width: 100%; object-fit: contain; } pre { white-space: pre-wrap; font-size: 8pt; }\n"
    ".quiet { color: #5a6068; } .caption { color: #5a6068; font-size: 9pt; } .page { page-break-before: "
    "always; }\n";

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

/// All text passes through here, and is escaped.
std::string element(const std::string& tag, std::string_view text, const std::string& kind = {}) {
    return "<" + tag + (kind.empty() ? "" : " class=\"" + kind + "\"") + ">" + escaped(text) + "</" + tag +
           ">\n";
}

std::string listed(const std::string& heading, const std::vector<std::string>& items) {
    std::string html;
    std::ranges::for_each(items, [&](const std::string& item) { html += element("li", item); });
    return items.empty() ? "" : element("h3", heading) + "<ul>\n" + html + "</ul>\n";
}

std::string periodText(const Pattern& pattern) {
    const Units& units = pattern.units();
    const bool isShort =
        units.calendar && pattern.period().length() * units.calendar->secondsPerUnit < 7 * secondsPerDay;
    return stretchText(pattern.period(), units, dateDetailFor(pattern.timeStep(), units, isShort)) +
           (units.calendar && units.calendar->utc ? " (UTC)" : "");
}

std::string studyAreaText(const Dataset& dataset) {
    const Pattern& pattern = dataset.pattern();
    const Source& source = dataset.source;
    if (pattern.isOnSphere()) {
        return "The whole globe";
    }
    const std::string& unit = pattern.units().length;
    return (source.window                      ? source.window->name()
            : source.get("window-box").empty() ? "Fitted to the events"
                                               : "A box") +
           ", with an area of " + quantityText(pattern.area(), unit.empty() ? "" : unit + "²");
}

std::string populationText(const Dataset& dataset) {
    const std::shared_ptr<const Population>& people = dataset.cache->provenance().population;
    return !people
               ? ""
               : countText(std::size_t(std::round(people->total())), "inhabitant") + " of the study area" +
                     (dataset.source.population ? ", from " + dataset.source.population->name() : "");
}

std::string dataSection(const Dataset& dataset) {
    const Source& source = dataset.source;
    const std::string allConditions = source.get("keep") + "\n" + source.get("filter");
    std::vector<std::string> conditions;
    for (const std::string_view condition : split(allConditions, '\n')) {
        if (!condition.empty()) {
            conditions.push_back(conditionText(condition));
        }
    }
    const std::vector<std::pair<std::string, std::string>> facts{
        {"File", source.events.name()},
        {"Events", shareText(dataset.pattern().events().size(), source.table->rows(), "row")},
        {"Filter", joined(conditions, "; ")},
        {"Study area", studyAreaText(dataset)},
        {"Population", populationText(dataset)},
        {"Period", dataset.pattern().hasTimes() ? periodText(dataset.pattern()) : ""},
        {"Coordinates", dataset.georeference ? dataset.georeference->source.name() : ""},
        {"Credit", source.example.empty() ? ""
                                          : exampleNamed(source.example).credit +
                                                ". Terms: " + exampleNamed(source.example).terms}};
    std::string html = "<table>\n";
    for (const auto& [name, value] : facts) {
        html += value.empty() ? "" : "<tr>" + element("th", name) + element("td", value) + "</tr>\n";
    }
    return html + "</table>\n";
}

std::string numberedTitle(const std::vector<ReportSection>& sections, const ReportSection& section) {
    return (sections.size() > 1 ? std::to_string(&section - sections.data() + 1) + ". " : "") + section.title;
}

std::string summaryOf(const std::vector<ReportSection>& sections) {
    std::string html = element("h2", "Summary");
    for (const ReportSection& section : sections) {
        const Outcome& outcome = *section.finding.outcome;
        const std::string verdict = outcome.gist.verdict.substr(0, outcome.gist.verdict.find(" (p ="));
        html += "<p><b>" + escaped(numberedTitle(sections, section) + ". " + verdict + ".") + "</b><br>\n" +
                escaped(outcome.reading.substr(0, endOfFirstSentence(outcome.reading))) +
                (section.note.empty() ? "" : "<br>\n" + element("i", section.note)) + "</p>\n";
    }
    return html;
}

std::vector<std::string> checksOf(const Outcome& outcome) {
    std::vector<std::string> checks;
    if (const auto* verdicts = outcome.find<Verdicts>()) {
        for (const Verdicts::Item& item : verdicts->items) {
            if (!item.checkOf.empty()) {
                checks.push_back(item.question + " " + item.reading);
            }
        }
    }
    return checks;
}

std::string tableRow(const char* tag, const std::vector<std::string>& cells) {
    std::string html = "<tr>";
    std::ranges::for_each(cells, [&](const std::string& cell) { html += element(tag, cell); });
    return html + "</tr>\n";
}

std::string termTable(const ModelFit& fit) {
    std::string rows;
    for (const ModelFit::Term& term : fit.terms) {
        rows += tableRow(
            "td", {term.label, quantityText(term.estimate, term.unit), intervalText(term.lower, term.upper)});
    }
    return "<table class=\"list\">\n" + tableRow("th", {"Coefficient", "Estimate", "95% interval"}) + rows +
           "</table>\n";
}

/// A table of the clusters that stand out, or else of the best one.
std::string clusterTable(const Clusters& clusters, const Units& units) {
    std::string rows;
    for (std::size_t k = 0, shown = 0; k < clusters.items.size() && shown < 10; ++k) {
        if (const Clusters::Cluster& cluster = clusters.items[k];
            clusters.standsOut(cluster) || (k == 0 && !clusters.replayed)) {
            rows += tableRow("td", {std::to_string(k + 1), cluster.where,
                                    spokenLag(cluster.radius, Dimension::Length, units.length, 2),
                                    cluster.when, roundedText(cluster.observed),
                                    roundedText(cluster.expected, 2), roundedText(cluster.pValue, 2)});
            ++shown;
        }
    }
    return rows.empty() ? ""
                        : "<table class=\"list\">\n" +
                              tableRow("th", {"", "Where", "Radius", clusters.stepEdges.empty() ? "" : "When",
                                              "Observed", "Expected", "p"}) +
                              rows + "</table>\n";
}

std::string figureHtml(const ReportFigure& figure) {
    return R"(<p><img width=")" + std::to_string(ReportFigure::width) + R"(" height=")" +
           std::to_string(figure.height) + R"(" alt=")" + escaped(figure.caption) +
           R"(" src="data:image/png;base64,)" + figure.picture + "\"><br>\n" +
           element("span", figure.caption, "caption") + "</p>\n";
}

/// The first finding's map is on the first page, under the summary.
std::string findingSection(const ReportSection& section, const std::string& title, bool first) {
    const Outcome& outcome = *section.finding.outcome;
    const std::size_t end = endOfFirstSentence(outcome.reading);
    std::string html = element("h2", title, "page") +
                       (outcome.question.empty() ? "" : element("p", outcome.question, "quiet")) + "<p><b>" +
                       escaped(outcome.reading.substr(0, end)) + "</b>" +
                       escaped(outcome.reading.substr(end)) + "</p>\n" +
                       (section.note.empty() ? "" : "<p>" + element("i", section.note) + "</p>\n");
    if (const auto* clusters = outcome.find<Clusters>()) {
        html += clusterTable(*clusters, section.finding.cache->pattern().units());
    }
    if (const auto* fit = outcome.find<ModelFit>()) {
        html += termTable(*fit);
    }
    html += listed("Checks", checksOf(outcome)) + listed("Cautions", outcome.warnings);
    for (std::size_t k = first ? 1 : 0; k < section.figures.size(); ++k) {
        html += figureHtml(section.figures[k]);
    }
    return html;
}

} // namespace

std::string reportOf(const std::string& title, const std::vector<ReportSection>& sections) {
    std::vector<const Dataset*> datasets;
    std::string findings;
    std::string methods;
    std::vector<std::string> references;
    for (const ReportSection& section : sections) {
        if (std::ranges::count(datasets, section.dataset.get()) == 0) {
            datasets.push_back(section.dataset.get());
        }
        const std::string heading = numberedTitle(sections, section);
        const std::string& label = section.finding.method->label;
        const std::string method = section.title.starts_with(label) ? "." : " (" + label + ").";
        findings += findingSection(section, heading, &section == sections.data());
        methods += "<p><b>" + escaped(heading + method) + "</b> " + escaped(methodText(section.finding)) +
                   "</p>\n" + (section.command.empty() ? "" : element("pre", section.command));
        addReferences(section.finding, references);
    }
    std::string data;
    std::string input;
    std::string notes;
    for (const Dataset* dataset : datasets) {
        const std::string name = datasets.size() > 1 ? dataset->name : "";
        data += element("h2", name.empty() ? "Data" : "Data: " + name) + dataSection(*dataset);
        input += element("p", (name.empty() ? "" : name + ": ") + inputText(*dataset));
        notes += listed(name.empty() ? "Notes on the data" : "Notes on " + name, dataset->warnings());
    }
    const std::string firstMap = sections.empty() || sections.front().figures.empty()
                                     ? ""
                                     : figureHtml(sections.front().figures.front());
    std::ranges::sort(references);
    return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n" +
           element("title", title) + "<style>\n" + reportStyle + "</style>\n</head>\n<body>\n" +
           element("h1", title) + summaryOf(sections) + firstMap + data + findings +
           element("h2", "Methods", "page") +
           element("p", "The analysis was made with Stipple " STIPPLE_VERSION ".") + input + methods + notes +
           listed("References", references) + "</body>\n</html>\n";
}

} // namespace stipple
