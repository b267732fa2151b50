#include "app/gui/result_pane.h"

#include "app/gui/document.h"
#include "app/gui/widgets.h"
#include "views/figure/text.h"
#include "views/results/heat_map_view.h"
#include "views/results/slices_view.h"
#include "views/results/surface_view.h"
#include "views/results/table_view.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>
#include <QTabWidget>

namespace stipple {

ResultPane::ResultPane(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), surface_(new SurfaceView), heatMap_(new HeatMapView),
      slices_(new SlicesView), table_(new TableView), layer_(new QComboBox), state_(noteLabel()),
      retry_(new QPushButton(tr("Compute"))), reading_(plainLabel()) {
    auto* tabs = new QTabWidget;
    tabs->setObjectName("results");
    tabs->setAccessibleName(tr("Views of the result"));
    tabs->setDocumentMode(true);
    tabs->addTab(surface_, tr("Surface"));
    tabs->addTab(heatMap_, tr("Heat map"));
    tabs->addTab(slices_, tr("Slices"));
    tabs->addTab(table_, tr("Table"));
    stack(this, {tabs, makeFooter()});

    connect(&document_, &Document::resultChanged, this, &ResultPane::showResult);
    connect(&document_, &Document::busyChanged, this, &ResultPane::showState);
    connect(layer_, &QComboBox::activated, this, &ResultPane::showSurface);
    connect(retry_, &QPushButton::clicked, &document_, &Document::compute);
    connect(heatMap_, &HeatMapView::lagsChosen, this, [=, this](double r, double t) {
        slices_->chooseLags(r, t);
        tabs->setCurrentWidget(slices_);
    });
}

QWidget* ResultPane::makeFooter() {
    layer_->setObjectName("layer");
    layer_->setAccessibleName(tr("Quantity shown"));
    layer_->setToolTip(
        tooltip(tr("Show the estimate, its standard deviation under complete randomness, or how many "
                   "of those it lies from the null mean.")));
    layer_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    state_->setObjectName("state");
    state_->setWordWrap(false);
    state_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    reading_->setObjectName("reading");
    reading_->setAlignment(Qt::AlignTop);
    reading_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    // Of one height, so that the figure does not jump as the words change under a slider.
    QWidget* reading = scrolling(reading_);
    reading->setFixedHeight(4 * fontMetrics().lineSpacing() + 6);

    auto* footer = new QWidget;
    auto* grid = new QGridLayout(footer);
    grid->setContentsMargins(8, 6, 8, 0);
    grid->addWidget(layer_, 0, 0);
    grid->addWidget(state_, 0, 1);
    grid->addWidget(retry_, 0, 2);
    grid->addWidget(reading, 1, 0, 1, 3);
    grid->setColumnStretch(1, 1);
    return footer;
}

void ResultPane::showResult() {
    const std::shared_ptr<const Result>& result = document_.result();
    if (result) {
        const std::vector<const Layer*> layers = ShownSurface::showable(*result);
        if (layer_->count() != std::ssize(layers) ||
            layer_->itemText(0) != translated(layers.front()->label)) {
            layer_->clear();
            for (const Layer* layer : layers) {
                layer_->addItem(translated(layer->label), qt(layer->name));
            }
        }
    }
    layer_->setEnabled(result != nullptr);
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const QString without = dataset && !dataset->pattern().hasTimes()
                                ? tr("This pattern has no times, and this statistic needs them. If the file "
                                     "has times, choose their column under Pattern, Import Settings.")
                                : QString();
    reading_->setText(result ? qt(result->reading) : without);
    table_->setResult(result);
    showSurface();
    showState();
}

void ResultPane::showSurface() {
    ShownSurfacePtr shown;
    if (document_.result()) {
        shown = std::make_shared<const ShownSurface>(document_.result(),
                                                     layer_->currentData().toString().toStdString());
    }
    surface_->setSurface(shown);
    heatMap_->setSurface(shown);
    slices_->setSurface(shown);
}

void ResultPane::showState() {
    const std::shared_ptr<const Result>& result = document_.result();
    const bool stale = document_.resultIsStale() && !document_.busy();
    if (stale) {
        state_->setText(result ? tr("Out of date: from earlier settings") : tr("Not computed"));
    } else if (result && result->preview) {
        state_->setText(tr("Preview"));
    } else {
        state_->setText(document_.busy() ? tr("Computing…") : QString());
    }
    state_->setForegroundRole(stale ? QPalette::WindowText : QPalette::PlaceholderText);
    reading_->setEnabled(!stale);
    retry_->setVisible(stale);
}

} // namespace stipple
