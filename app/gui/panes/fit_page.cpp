#include "app/gui/panes/fit_page.h"

#include "app/gui/state/document.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/methods/fits/shot_noise_fit.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/models/model.h"
#include "views/results/slice_plot.h"

#include <QBoxLayout>
#include <QPushButton>

namespace stipple {

FitPage::FitPage(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), space_(new SlicePlot(0)), time_(new SlicePlot(0)),
      simulate_(new QPushButton(tr("Simulate from the Fit"))),
      check_(new QPushButton(tr("Check with an Envelope"))) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    time_->setObjectName("fit in time");
    time_->setAccessibleName(tr("The fit in time"));
    space_->setAccessibleName(tr("The fit in space"));
    simulate_->setObjectName("simulate fit");
    check_->setObjectName("check fit");
    auto* buttons = new QWidget;
    auto* row = new QHBoxLayout(buttons);
    row->addWidget(simulate_);
    row->addWidget(check_);
    row->addStretch();
    stack(this, {space_, time_, buttons});
    for (const auto signal : {&Document::resultChanged, &Document::busyChanged}) {
        connect(&document_, signal, this, &FitPage::refresh);
    }
    connect(simulate_, &QPushButton::clicked, this, &FitPage::simulate);
    connect(check_, &QPushButton::clicked, this, &FitPage::check);
}

void FitPage::refresh() {
    const std::shared_ptr<const Result> fit =
        document_.result() && document_.result()->companion ? document_.result() : nullptr;
    space_->setSlice(fit ? std::make_shared<const ShownSurface>(fit, "estimate") : nullptr);
    time_->setSlice(fit ? std::make_shared<const ShownSurface>(fit->companion, "estimate") : nullptr);
    const bool fromColumn = fit && IntensitySource::in(fit->settings).kind == "column";
    for (const auto& [button, help] :
         {std::pair{simulate_, tr("Add a pattern from the fitted model, in this window and period.")},
          {check_, tr("Compare separability F with that of patterns from the fitted model.")}}) {
        button->setEnabled(fit && !fromColumn && !document_.resultIsStale() && !document_.busy());
        button->setToolTip(tooltip(
            fromColumn
                ? tr("A column gives no intensity between the events, so this fit cannot be simulated.")
                : help));
    }
}

void FitPage::simulate() {
    const std::shared_ptr<const PatternCache> cache = document_.dataset()->cache;
    emit simulationStarted();
    document_.simulate(
        [cache, saved = fittedModel(*document_.result(), *cache)](const Task& /*task*/) {
            return Recipe{saved.model, cache, saved.settings};
        },
        false);
}

void FitPage::check() {
    Comparison comparison{document_.envelopes().comparison().settings,
                          fittedModel(*document_.result(), *document_.dataset()->cache)};
    comparison.settings[nullParameter().name] = "model";
    document_.setStatistic(methodNamed("separability-f"));
    document_.envelopes().compare(comparison);
}

} // namespace stipple
