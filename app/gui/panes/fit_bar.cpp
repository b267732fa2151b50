#include "app/gui/panes/fit_bar.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/export/exports.h"
#include "core/methods/catalogue.h"
#include "core/methods/fits/families.h"
#include "core/methods/models/model.h"
#include "core/methods/simulation/null_model.h"
#include "views/figure/text.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPushButton>

namespace stipple {

FitBar::FitBar(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), simulate_(named(new QPushButton(tr("Simulate")), "simulate fit")),
      check_(named(new QPushButton(tr("Check")), "check fit")),
      decluster_(named(new QPushButton(tr("Decluster")), "decluster")) {
    auto* ways = new QMenu(this);
    named(ways->addAction(tr("As a New Pattern"), this,
                          [this] {
                              document_.open(declustered(*document_.dataset(),
                                                         *document_.outcome()->find<EventColumns>()));
                          }),
          "make declustered");
    named(ways->addAction(tr("To a File…"), this, &FitBar::exportDeclustered), "export declustered");
    decluster_->setMenu(ways);
    decluster_->setToolTip(tooltip(tr("Remove the aftershocks or offspring: each event is kept with a "
                                      "probability equal to its chance of being background.")));

    auto* others = new QMenu(this);
    asIntensity_ = named(others->addAction(tr("Use as the Intensity of K"), this, &FitBar::useAsIntensity),
                         "fit as intensity");
    others->addAction(tr("Export the Table…"), this, [this] { askToExport(PartKind::ModelFit, tr("fit")); });
    exportMaps_ = others->addAction(tr("Export the Maps…"), this,
                                    [this] { askToExport(PartKind::MapField, tr("maps")); });
    exportParents_ = others->addAction(tr("Export the Likely Parents…"), this,
                                       [this] { askToExport(PartKind::EventColumns, tr("parents")); });
    auto* more = named(new QPushButton(tr("More")), "more of fit");
    more->setMenu(others);

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 4, 8, 4);
    for (QPushButton* button : {check_, simulate_, decluster_, more}) {
        row->addWidget(button);
    }
    row->addStretch();
    for (const auto signal : {&Document::resultChanged, &Document::busyChanged}) {
        connect(&document_, signal, this, &FitBar::refresh);
    }
    connect(simulate_, &QPushButton::clicked, this, &FitBar::simulate);
    connect(check_, &QPushButton::clicked, this, &FitBar::check);
}

void FitBar::refresh() {
    const std::shared_ptr<const ModelFit> fit = partOf<ModelFit>(document_.outcome());
    setEnabled(fit && !document_.resultIsStale() && !document_.busy());
    if (!fit) {
        return;
    }
    const Method& method = *document_.finding().method;
    for (const auto& [button, help] :
         {std::pair{simulate_, tr("Add a pattern from the fitted model, in this study area and period.")},
          {check_, tr("Compare “%1” with that of patterns from the fitted model. For any other statistic, "
                      "choose the fit in the list under its result.")
                       .arg(translated(method.check->label))}}) {
        button->setEnabled(fit->model.has_value());
        button->setToolTip(tooltip(fit->model ? help : translated(fit->whyNoModel)));
    }
    asIntensity_->setVisible(!fit->asIntensity.empty());
    exportMaps_->setVisible(method.yields(PartKind::MapField));
    exportParents_->setVisible(method.yields(PartKind::EventColumns));
    decluster_->setVisible(method.yields(PartKind::EventColumns));
}

void FitBar::simulate() {
    emit simulationStarted();
    document_.simulate(
        [frame = document_.dataset()->cache,
         saved = *document_.outcome()->find<ModelFit>()->model](const Task& /*task*/) {
            return Recipe{saved.model, frame, saved.settings};
        },
        false);
}

void FitBar::check() {
    Comparison comparison{document_.envelopes().comparison().settings,
                          document_.outcome()->find<ModelFit>()->model};
    comparison.settings[nullParameter().name] = "model";
    document_.analyse(*document_.method().check);
    document_.envelopes().compare(comparison);
}

void FitBar::useAsIntensity() {
    const std::string intensity = document_.outcome()->find<ModelFit>()->asIntensity;
    document_.analyse(methodNamed(document_.dataset()->pattern().hasTimes() ? "k" : "planar-k"));
    document_.setSetting("intensity", intensity);
}

void FitBar::exportDeclustered() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const std::shared_ptr<const EventColumns> families = partOf<EventColumns>(document_.outcome());
    if (const std::filesystem::path path =
            askWhereToSave(this, tr("Export the Declustered Events"), tr("declustered"), exportFormats());
        !path.empty()) {
        document_.write(path, [=](const Task& task) {
            return exportEvents(loadDataset(declustered(*dataset, *families), task), path, task);
        });
    }
}

void FitBar::askToExport(PartKind kind, const QString& name) {
    const Finding finding = document_.finding();
    const Part* part = &*std::ranges::find(finding.outcome->parts, std::size_t(kind), &Part::index);
    if (const std::filesystem::path path = askWhereToSave(this, tr("Export"), name, exportFormats(part));
        !path.empty()) {
        document_.write(path, [=](const Task& /*task*/) {
            return exportPart(*part, finding.method->name, *finding.cache, path);
        });
    }
}

} // namespace stipple
