#include "app/gui/project/exporter.h"

#include "app/gui/files/figure_dialog.h"
#include "app/gui/files/film_dialog.h"
#include "app/gui/panes/events_pane.h"
#include "app/gui/panes/result_pane.h"
#include "app/gui/project/project_file.h"
#include "app/gui/project/report_dialog.h"
#include "app/gui/project/report_writer.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/dialogs.h"
#include "core/export/command.h"
#include "core/export/exports.h"
#include "views/figure/text.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>

namespace stipple {

Exporter::Exporter(Workspace& workspace, const ProjectFile& projectFile, const EventsPane& events,
                   ResultPane& results)
    : QObject(&results), workspace_(workspace), document_(workspace.document), projectFile_(projectFile),
      events_(events), results_(results) {}

bool Exporter::hasResult() const {
    return document_.outcome() && !document_.outcome()->preview && !document_.resultIsStale() &&
           !document_.busy();
}

void Exporter::addExportsTo(QMenu& menu) {
    menu.addAction(tr("&Figure…"), this, [this] {
        openDialog(
            new FigureDialog(document_, QList{results_.shownFigure()} + events_.shownFigures(), &results_));
    });
    QAction* film = menu.addAction(tr("&Animation…"), this, [this] {
        openDialog(
            new FilmDialog(workspace_.animator, events_.shownFigures(), results_.shownFigure(), &results_));
    });
    menu.addAction(tr("Re&port…"), this, &Exporter::askForReport);
    menu.addSeparator();
    QAction* result = menu.addAction(tr("&Result…"), this, [this] { askForResult(false); });
    QAction* intensity = menu.addAction(tr("&Intensity…"), this, [this] { askForResult(true); });
    menu.addAction(tr("&Events…"), this, [this] { askForPattern(false); });
    menu.addAction(tr("&Study Area…"), this, [this] { askForPattern(true); });
    intensity->setStatusTip(
        tr("This is available for an intensity that is fitted, or that comes from a formula or raster."));
    result->setStatusTip(tr("This is available once the result is complete and up to date."));
    connect(&menu, &QMenu::aboutToShow, this, [=, this] {
        film->setEnabled(document_.dataset()->pattern().hasTimes());

        result->setEnabled(hasResult() || document_.refiningStopped());
        intensity->setEnabled(document_.guidance().picture() != nullptr);
    });
}

void Exporter::askForResult(bool intensity) {
    const Finding finding = intensity ? document_.guidance().picture()->space : document_.shownFinding();
    std::vector<std::string> formats = exportFormats(&finding.outcome->parts.front());
    std::ranges::rotate(formats, intensity ? formats.end() - 1 : formats.begin()); // GeoTIFF first
    if (const std::filesystem::path path =
            askWhereToSave(&results_, tr("Export"), qt(finding.method->name), formats);
        !path.empty()) {
        document_.write(path, [=](const Task& /*task*/) {
            return exportPart(finding.outcome->parts.front(), finding.method->name, *finding.cache, path);
        });
    }
}

void Exporter::askForPattern(bool window) {
    if (const std::filesystem::path path = askWhereToSave(
            &results_, tr("Export"), window ? tr("study-area") : tr("events"), exportFormats());
        !path.empty()) {
        document_.write(path, [=, dataset = document_.dataset()](const Task& task) {
            return window ? exportWindow(*dataset, path) : exportEvents(*dataset, path, task);
        });
    }
}

void Exporter::askForReport() {
    std::vector<ReportSection> offered = sectionsOnOffer(workspace_);
    const std::vector<OpenPattern>& patterns = document_.patterns();
    for (ReportSection& section : offered) {
        section.command = command(
            *section.events, section.finding,
            int(std::ranges::find(patterns, section.dataset, &OpenPattern::dataset) - patterns.begin()));
    }
    const OpenPattern& pattern = document_.pattern();
    const auto unfinished = std::size_t(std::ranges::count_if(
        pattern.cards, [&](const Card& card) { return !document_.answerOf(pattern, card).outcome; }));
    auto* dialog = new ReportDialog(std::move(offered), *pattern.dataset, unfinished, &results_);
    connect(dialog, &QDialog::accepted, this, [=, this] {
        const QString title = dialog->title();
        const std::vector<ReportSection> sections = dialog->sections();
        if (const std::filesystem::path path =
                askWhereToSave(&results_, tr("Save the Report"), tr("report"), {".pdf", ".html"});
            !path.empty()) {
            writeReport(workspace_, title, sections, events_.eventStyle(), path);
        }
    });
    openDialog(dialog);
}

void Exporter::copyFigure() {
    QWidget* figure = results_.shownFigure();
    QGuiApplication::clipboard()->setImage(Picture{{figure}, figure->size()}.image(2));
    emit copied(tr("The figure has been copied."));
}

std::string Exporter::command(const Dataset& events, const Analysis& analysis, int pattern) const {
    const bool possible =
        comesFromFiles(events) || projectFile_.hasSaved(document_.datasetAt(pattern), pattern);
    return possible ? commandFor(events, analysis, projectFile_.path(), pattern + 1) : "";
}

void Exporter::copyCommand() {
    const int index = document_.currentIndex();
    if (const std::string line =
            command(*document_.dataset(), document_.project().patterns[index].shown().analysis(), index);
        line.empty()) {
        emit document_.problemChanged(
            tr("This pattern has been changed or simulated, so no file holds it. Save the project, and the "
               "command will read it from there."));
    } else {
        QGuiApplication::clipboard()->setText(qt(line));
        emit document_.problemChanged({});
        emit copied(tr("The command has been copied."));
    }
}

} // namespace stipple
