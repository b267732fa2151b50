#include "app/gui/project/report_writer.h"

#include "app/gui/widgets/theme.h"
#include "core/base/text.h"
#include "core/io/file_kind.h"
#include "core/io/output_file.h"
#include "views/events/map_view.h"
#include "views/figure/picture.h"
#include "views/figure/text.h"
#include "views/results/finding_figures.h"

#include <QBuffer>
#include <QEventLoop>
#include <QPdfWriter>
#include <QTextDocument>

namespace stipple {
namespace {

/// What a finding's map shows.
struct ReportMap {
    MapGroundPtr ground;
    ShownEventsPtr events;
    Highlight highlight = {};
    QString caption = {};
};

std::string pdfOf(const std::string& html) {
    const QEventLoop loop; // gives this worker thread the dispatcher that the timers of the layout need
    QBuffer file;
    file.open(QIODevice::WriteOnly);
    QPdfWriter pages(&file);
    pages.setCreator("Stipple");
    pages.setPageSize(QPageSize::A4);
    pages.setPageMargins({});
    QTextDocument document;
    document.setHtml(qt(html));
    document.print(&pages);
    return file.data().toStdString();
}

ReportMap mapOf(const Finding& finding, MapGroundPtr ground, EventStyle style, const Task& task) {
    const Outcome& outcome = *finding.outcome;
    ReportMap map{std::move(ground), {}, {finding.chosen}, Document::tr("The events and their study area.")};
    const auto* counts = outcome.find<PairCounts>();
    if (const auto* marks = outcome.find<EventColumns>()) {
        style = styleOf(*marks, *finding.cache);
        map.caption = Document::tr("The events, coloured by what was found about each.");
    } else if (outcome.find<Clusters>() != nullptr) {
        style = {.sizes = style.sizes, .plain = true};
        map.highlight.clusters = partOf<Clusters>(finding.outcome);
        map.caption = Document::tr("The events and their clusters. Chance explains those in grey.");
    } else if (counts != nullptr && counts->marked && finding.hasPairs()) {
        style = {.sizes = style.sizes, .plain = true};
        map.highlight = highlightOf(finding, *counts->marked, nullptr, task);
        map.caption =
            Document::tr("The events, with the close pairs in red. %1. Chance accounts for about %2 of them.")
                .arg(std::exchange(map.highlight.caption, {}),
                     qt(roundedText(counts->find("expected")->values.values()[*counts->marked], 2)));
    }
    map.events = std::make_shared<const ShownEvents>(
        std::shared_ptr<const Pattern>(finding.cache, &finding.cache->pattern()), std::move(style));
    return map;
}

/// The views stand side by side.
ReportFigure figureFrom(const QList<QWidget*>& views, int height, const QString& caption) {
    std::ranges::for_each(views, [](QWidget* view) { view->setPalette(paletteOf(Theme::Light)); });
    return {caption.toStdString(),
            Picture{views, {ReportFigure::width, height}}.png(2.5).toBase64().toStdString(), height};
}

/// Two to a row, so that they fit on one page.
void addCurves(ReportSection& section, const std::shared_ptr<const ModelFit>& fit) {
    const auto plotOf = [&](std::size_t k) {
        return figureOf(section.finding, nullptr, "", {fit, &fit->curves[k]});
    };
    const auto labelOf = [&](std::size_t k) { return qt(fit->curves[k].curveLabel); };
    for (std::size_t k = 0; k < fit->curves.size(); k += 2) {
        section.figures.push_back(
            k + 1 == fit->curves.size()
                ? figureFrom({plotOf(k).get()}, 200, labelOf(k) + ".")
                : figureFrom({plotOf(k).get(), plotOf(k + 1).get()}, 220,
                             Document::tr("Left: %1. Right: %2.").arg(labelOf(k), labelOf(k + 1))));
    }
}

QString captionOfFigure(const Finding& finding) {
    const Outcome& outcome = *finding.outcome;
    if (const auto* clusters = outcome.find<Clusters>()) {
        return clusters->replayed
                   ? Document::tr("For each date, how rarely chance would give a cluster as clear as the "
                                  "best one that was found.")
                   : Document::tr(
                         "The counts in the first cluster's circle over time, against those expected.");
    }
    if (outcome.find<ModelFit>() != nullptr) {
        return outcome.find<MapField>() ? Document::tr("The map of the fitted model.")
                                        : Document::tr("The estimate, and the model that was matched to it.");
    }
    return outcome.find<PairCounts>()
               ? Document::tr("Pairs observed over pairs expected, by distance and delay. Above 1 there are "
                              "more than place and season explain.")
           : outcome.find<NullDistribution>()
               ? Document::tr("The statistic for each shuffle of the times, and for the events as they are.")
               : translated(finding.method->help);
}

void addFigures(ReportSection& section, const ReportMap& shown) {
    MapView map;
    map.setGround(shown.ground);
    map.setEvents(shown.events);
    map.setHighlight(std::make_shared<const Highlight>(shown.highlight));
    const std::unique_ptr<QWidget> figure = figureOf(section.finding, shown.ground, section.layer);
    // A field is the map that matters, and has the room.
    const bool isField = section.finding.outcome->find<MapField>() != nullptr ||
                         section.finding.outcome->find<FieldSeries>() != nullptr;
    section.figures = {figureFrom({&map}, !figure ? 440 : isField ? 280 : 390, shown.caption)};
    if (figure) {
        section.figures.insert(
            isField ? section.figures.begin() : section.figures.end(),
            figureFrom({figure.get()}, isField ? 440 : 290, captionOfFigure(section.finding)));
    }
    if (const std::shared_ptr<const ModelFit> fit = partOf<ModelFit>(section.finding.outcome);
        fit && isField) {
        addCurves(section, fit);
    }
}

} // namespace

std::vector<ReportSection> sectionsOnOffer(const Workspace& workspace) {
    const Document& document = workspace.document;
    std::vector<ReportSection> sections;
    for (const OpenPattern& pattern : document.patterns()) {
        for (const Card& card : pattern.cards) {
            if (Finding answer = document.answerOf(pattern, card); answer.outcome) {
                // A card opens on the first quantity by default, but the report may know a clearer one.
                const auto* values = answer.outcome->find<Tabulation>();
                const std::string layer = settingOf(*card.view, "layer");
                if (answer.comparison) { // a command is to make as many simulations as were done
                    answer.comparison->settings["simulations"] = std::to_string(answer.ranked->count);
                }
                sections.push_back({pattern.dataset, answer, card.title().toStdString(), card.note,
                                    pattern.datasetOf(card),
                                    values != nullptr && layer == values->layers.front().name ? "" : layer});
            }
        }
    }
    if (const Finding& colours = workspace.colouring.finding();
        colours.outcome && colours.method != &document.method()) {
        sections.push_back({document.pattern().dataset,
                            colours,
                            translated(colours.method->label).toStdString(),
                            {},
                            document.dataset()});
    }
    return sections;
}

void writeReport(Workspace& workspace, const QString& title, const std::vector<ReportSection>& sections,
                 const EventStyle& style, const std::filesystem::path& path) {
    std::vector<std::function<MapGroundPtr(const Task&)>> grounds;
    std::ranges::transform(sections, std::back_inserter(grounds), [&](const ReportSection& section) {
        return workspace.layers.groundJob(section.events);
    });
    Document& document = workspace.document;
    EventStyle shared = style;
    // What one finding says of each event does not belong on the maps of the others.
    if (workspace.colouring.finding().outcome ||
        (document.outcome() && document.outcome()->find<EventColumns>() != nullptr)) {
        shared.attribute = nullptr;
        shared.inks.clear();
    }
    document.writes().add(path, [=, &document](const Task& task) -> JobLane::Delivery {
        std::vector<ReportMap> maps;
        for (std::size_t k = 0; k < sections.size(); ++k) {
            const bool sameFile = sections[k].dataset->source.table == shared.provenance.table;
            maps.push_back(
                mapOf(sections[k].finding, grounds[k](task), sameFile ? shared : EventStyle(), task));
        }
        // Only the interface thread may draw with widgets.
        return [=, &document, illustrated = sections]() mutable {
            for (std::size_t k = 0; k < illustrated.size(); ++k) {
                addFigures(illustrated[k], maps[k]);
            }
            document.write(path, [=](const Task& /*task*/) {
                const std::string html = reportOf(title.toStdString(), illustrated);
                writeWhole(path, extensionOf(path) == ".pdf" ? pdfOf(html) : html);
                return std::string();
            });
        };
    });
}

} // namespace stipple
