#include "app/gui/panes/side_by_side.h"

#include "app/gui/files/figure_dialog.h"
#include "app/gui/state/document.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/error.h"
#include "core/data/pattern_cache.h"
#include "core/methods/run.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"
#include "views/results/heat_map_view.h"
#include "views/results/slice_plot.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>
#include <QShowEvent>

namespace stipple {
namespace {

constexpr int mostColumns = 4;

/// Units often have no name, so their sizes must be alike too.
bool areAlike(const Axis& a, const Axis& b) {
    const double ratio = a.values.back() / b.values.back();
    return a.unit == b.unit && 1.0 / 3 < ratio && ratio < 3;
}

/// Those whose lags are like the first one's share its scales. `known` is not computed again.
void estimateAll(std::vector<SideBySide::Column>& columns, Analysis analysis, const Finding& known,
                 const Task& task) {
    std::vector<Tabulation*> alike;
    for (SideBySide::Column& column : columns) {
        try {
            if (!analysis.method->takesEnvelope) {
                throw DataError(
                    SideBySide::tr("Choose a curve or surface of the whole pattern.").toStdString());
            }
            analysis.cache = column.dataset->cache;
            const bool isKnown = known.outcome && !known.outcome->preview && known.analysis() == analysis;
            column.result =
                std::make_shared<Tabulation>((isKnown ? known : run(analysis, {task})).outcome->values());
            if (alike.empty() || std::ranges::equal(alike.front()->axes, column.result->axes, areAlike)) {
                alike.push_back(column.result.get());
            }
        } catch (const Error& error) {
            column.problem = error.what();
        }
    }
    shareScales(alike);
}

QWidget* figureOf(const SideBySide::Column& column, const std::string& layer) {
    if (!column.result) {
        QLabel* problem = plainLabel(column.problem);
        problem->setMargin(12);
        return problem;
    }
    const auto shown = std::make_shared<const ShownSurface>(column.result, layer);
    if (column.result->axes.size() == 2) {
        auto* map = new HeatMapView;
        map->setSurface(shown);
        return map;
    }
    auto* curve = new SlicePlot(0);
    curve->setSlice(shown);
    return curve;
}

} // namespace

SideBySide::SideBySide(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), layers_(new QComboBox), figures_(new QWidget) {
    figures_->setAccessibleName(tr("The patterns side by side"));
    figures_->setBackgroundRole(QPalette::Base);
    figures_->setAutoFillBackground(true);
    figures_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    (new QGridLayout(figures_))->setSpacing(0);
    layers_->setAccessibleName(tr("Quantity shown"));
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* save = new QPushButton(tr("Save Figure…"));
    auto* leave = new QPushButton(tr("One Pattern"));
    leave->setToolTip(tr("Back to the views of the current pattern"));
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->addWidget(layers_);
    row->addStretch();
    row->addWidget(save);
    row->addWidget(leave);
    stack(this, {figures_, bar});

    document_.watch(lane_);
    connect(&document_, &Document::resultChanged, this, &SideBySide::compute);
    connect(&document_, &Document::cancelled, &lane_, &JobLane::cancel);
    connect(layers_, &QComboBox::activated, this,
            [this] { showLayer(layers_->currentData().toString().toStdString()); });
    connect(leave, &QPushButton::clicked, this, &SideBySide::leftBehind);
    connect(save, &QPushButton::clicked, this,
            [this] { openDialog(new FigureDialog(document_, {figures_}, this)); });
}

void SideBySide::showEvent(QShowEvent* event) {
    startAt(event->spontaneous() ? first_ : 0);
}

void SideBySide::startAt(int index) {
    first_ = index;
    compute();
}

void SideBySide::showLayer(const std::string& name) {
    layer_ = qt(name);
    display();
}

void SideBySide::compute() {
    if (!isVisible() || !document_.dataset()) {
        lane_.cancel();
        columns_.clear();
        display();
        return;
    }
    const std::vector<Document::Entry> entries = document_.state().entries;
    std::vector<Column> columns;
    const int first = std::min(std::max(document_.count() - mostColumns, first_), document_.currentIndex());
    for (int k = first; k < std::min(document_.count(), first + mostColumns); ++k) {
        columns.push_back({entries[k].dataset});
    }
    lane_.start([this, columns, analysis = document_.analysis(),
                 known = document_.finding()](const Task& task) mutable -> JobLane::Delivery {
        estimateAll(columns, analysis, known, task);
        return [this, columns] {
            columns_ = columns;
            display();
        };
    });
}

void SideBySide::display() {
    qDeleteAll(figures_->findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
    layers_->clear();
    auto& grid = *qobject_cast<QGridLayout*>(figures_->layout());
    for (int k = 0; k < mostColumns; ++k) {
        grid.setColumnStretch(k, k < std::ssize(columns_) ? 1 : 0);
    }
    grid.setRowStretch(1, 1);
    grid.setRowStretch(2, 1);
    for (int k = 0; k < std::ssize(columns_); ++k) {
        const Column& column = columns_[k];
        if (column.result && layers_->count() == 0) {
            for (const Layer* layer : ShownSurface::showable(*column.result)) {
                layers_->addItem(translated(layer->label), qt(layer->name));
            }
        }
        QLabel* title = plainLabel(qt(column.dataset->name));
        title->setAlignment(Qt::AlignCenter);
        auto* map = new MapView;
        map->setEvents(std::make_shared<const ShownEvents>(
            std::shared_ptr<const Pattern>(column.dataset, &column.dataset->pattern())));
        grid.addWidget(title, 0, k);
        grid.addWidget(map, 1, k);
        grid.addWidget(figureOf(column, layer_.toStdString()), 2, k);
    }
    layers_->setCurrentIndex(std::max(layers_->findData(layer_), 0));
    layers_->setEnabled(layers_->count() > 1);
}

} // namespace stipple
