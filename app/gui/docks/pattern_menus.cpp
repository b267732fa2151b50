#include "app/gui/docks/pattern_menus.h"

#include "app/gui/files/checklist.h"
#include "app/gui/files/file_opener.h"
#include "app/gui/files/filter_dialog.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "core/base/text.h"
#include "core/io/gis/outline.h"
#include "views/figure/text.h"

#include <QInputDialog>
#include <QMenu>
#include <QPushButton>

namespace stipple {
namespace {

QString tr(const char* text) {
    return QCoreApplication::translate("PatternMenus", text);
}

QWidget* windowOf(const QMenu& menu) {
    QWidget* owner = menu.parentWidget();
    while (owner->parentWidget()) {
        owner = owner->parentWidget();
    }
    return owner;
}

void askForBox(QWidget* parent, Document& document) {
    const Dataset& dataset = *document.dataset();
    std::string corners = settingOf(dataset.source.settings, "window-box");
    if (const Box& box = dataset.pattern().window().bounds(); corners.empty() && !dataset.georeference) {
        corners = joined({roundedText(box.x.low, 7), roundedText(box.y.low, 7), roundedText(box.x.high, 7),
                          roundedText(box.y.high, 7)},
                         ", ");
    }
    const QString text = QInputDialog::getText(
        parent, tr("Box"), translated(inputParameter("window-box").help), QLineEdit::Normal, qt(corners));
    if (!text.isEmpty()) {
        document.setInput("window-box", text.toStdString());
    }
}

void askForFeatures(QWidget* parent, Document& document) {
    const Source& source = document.dataset()->source;
    QStringList labels;
    for (const Outline::Feature& feature : source.outline->features) {
        labels << qt(feature.label);
    }
    auto* dialog = new QDialog(parent);
    dialog->setWindowTitle(tr("Choose Features"));
    auto* list = new Checklist(tr("Features"));
    list->setItems(labels, source.outline->named(source.get("window-features")));
    QPushButton* ok =
        fillDialog(*dialog, {plainLabel(tr("The window is made of these, dissolved into one:")), list});
    QObject::connect(list, &Checklist::changed, ok, [=] { ok->setEnabled(!list->ticked().empty()); });
    QObject::connect(dialog, &QDialog::accepted, &document, [=, &document] {
        std::vector<std::string> numbers;
        for (const int k : list->ticked()) {
            numbers.push_back(std::to_string(k + 1));
        }
        document.setInput("window-features", joined(numbers, ","));
    });
    openDialog(dialog);
}

void askForFilter(QWidget* parent, Document& document) {
    const Dataset& dataset = *document.dataset();
    const Columns& used = dataset.rows.columns;
    std::size_t spare = 0;
    while (spare + 1 < dataset.source.table->columns.size() &&
           (spare == used.x || spare == used.y || std::ranges::count(used.time, spare) > 0)) {
        ++spare;
    }
    auto* dialog = new FilterDialog(dataset.source.table, int(spare), parent);
    QObject::connect(dialog, &QDialog::accepted, &document, [=, &document] {
        document.derive([condition = dialog->condition(), label = dialog->label()](const Dataset& whole) {
            return whole.filtered(condition, label);
        });
    });
    openDialog(dialog);
}

} // namespace

void addWindowCommands(QMenu& menu, Document& document, FileOpener& opener) {
    menu.addAction(tr("From a &File…"), &opener, &FileOpener::askForWindow);
    QAction* features =
        menu.addAction(tr("&Choose Features…"), &document, [&] { askForFeatures(windowOf(menu), document); });
    features->setStatusTip(tr("For a window file with several polygons."));
    QObject::connect(&document, &Document::datasetChanged, features, [features, &document] {
        const std::shared_ptr<const Dataset> dataset = document.dataset();
        features->setEnabled(dataset && dataset->source.outline &&
                             dataset->source.outline->features.size() > 1);
    });
    menu.addAction(tr("&Box…"), &document, [&] { askForBox(windowOf(menu), document); });
    menu.addSeparator();
    for (const Choice& fit : inputParameter("window-fit").choices) {
        menu.addAction(tr("Fit: %1").arg(translated(fit.label)), &document,
                       [&] { document.setInput("window-fit", fit.name); });
    }
}

void addCropCommands(QMenu& menu, Document& document) {
    menu.addAction(tr("Crop to Window and &Period"), &document, [&] { document.derive(&Dataset::cropped); })
        ->setObjectName("crop");
    menu.addAction(tr("Crop by a &Column…"), &document, [&] { askForFilter(windowOf(menu), document); })
        ->setObjectName("filter");
}

} // namespace stipple
