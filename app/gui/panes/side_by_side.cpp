#include "app/gui/panes/side_by_side.h"

#include "app/gui/files/figure_dialog.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/card_delegate.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/base/error.h"
#include "core/methods/run.h"
#include "views/events/map_view.h"
#include "views/figure/text.h"
#include "views/results/counts_view.h"
#include "views/results/finding_figures.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>

namespace stipple {
namespace {

constexpr int mostPatterns = 4;

/// Units often have no name, so the sizes of the lags must be similar too.
bool areAlike(const Axis& a, const Axis& b) {
    const double ratio = a.values.back() / b.values.back();
    return a.unit == b.unit && 1.0 / 3 < ratio && ratio < 3;
}

/// Results with the same method as the first one, and similar lags, share its scales.
void shareAlike(std::vector<SideBySide::Column>& columns) {
    std::vector<Tabulation*> alike;
    const Method* method = nullptr;
    for (SideBySide::Column& column : columns) {
        if (const std::shared_ptr<const Tabulation> values = partOf<Tabulation>(column.finding.outcome);
            values && column.finding.method->givesValues()) {
            column.result = std::make_shared<Tabulation>(*values);
            method = alike.empty() ? column.finding.method : method;
            if (alike.empty() || (method == column.finding.method &&
                                  std::ranges::equal(alike.front()->axes, values->axes, areAlike))) {
                alike.push_back(column.result.get());
            }
        }
    }
    shareScales(alike);
}

QWidget* wordsAbove(const SideBySide::Column& column) {
    const std::shared_ptr<const Outcome>& outcome = column.finding.outcome;
    const bool tested = outcome && outcome->gist.evidence != Gist::Evidence::Untested;
    QWidget* words =
        stack(new QWidget, {headingLabel(column.title),
                            plainLabel(outcome ? ((tested ? qt(outcome->gist.verdict) + "\n" : QString()) +
                                                  effectLine(outcome->gist))
                                                     .trimmed()
                                               : column.problem)});
    words->layout()->setAlignment(Qt::AlignTop);
    words->setContentsMargins(10, 4, 6, 0);
    return words;
}

} // namespace

SideBySide::SideBySide(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), document_(workspace.document), layers_(new QComboBox),
      figures_(new QWidget) {
    figures_->setAccessibleName(tr("The findings side by side"));
    figures_->setBackgroundRole(QPalette::Base);
    figures_->setAutoFillBackground(true);
    (new QGridLayout(figures_))->setSpacing(0);
    layers_->setAccessibleName(tr("Quantity shown"));
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* save = new QPushButton(tr("Save Figure…"));
    auto* leave = new QPushButton(tr("Back to One Finding"));
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->addWidget(layers_);
    row->addStretch();
    row->addWidget(save);
    row->addWidget(leave);
    auto* area = qobject_cast<QScrollArea*>(scrolling(figures_));
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAsNeeded);
    stack(this, {area, lessonBar("layer", bar)});

    document_.watch(lane_);
    connect(&document_, &Document::resultChanged, this, &SideBySide::compute);
    connect(&document_, &Document::cardsChanged, this, &SideBySide::compute);
    connect(&workspace.layers, &MapLayers::groundChanged, this, &SideBySide::compute);
    connect(&document_, &Document::cancelled, &lane_, &JobLane::cancel);
    connect(layers_, &QComboBox::activated, this,
            [this] { showLayer(layers_->currentData().toString().toStdString()); });
    connect(leave, &QPushButton::clicked, this, &SideBySide::leftBehind);
    connect(save, &QPushButton::clicked, this,
            [this] { openDialog(new FigureDialog(document_, {figures_}, this)); });
}

void SideBySide::showEvent(QShowEvent* /*event*/) {
    compute();
}

void SideBySide::compareCards(const std::vector<std::size_t>& indices) {
    cards_.clear();
    std::ranges::transform(indices, std::back_inserter(cards_),
                           [this](std::size_t index) { return document_.pattern().cards[index].envelope; });
    compute();
}

void SideBySide::comparePatterns(int first) {
    cards_.clear();
    first_ = first;
    compute();
}

std::vector<std::size_t> SideBySide::cards() const {
    std::vector<std::size_t> indices;
    for (std::size_t k = 0; document_.dataset() && k < document_.pattern().cards.size(); ++k) {
        if (std::ranges::count(cards_, document_.pattern().cards[k].envelope) > 0) {
            indices.push_back(k);
        }
    }
    return indices;
}

void SideBySide::showLayer(const std::string& name) {
    layer_ = qt(name);
    display();
}

std::vector<SideBySide::Column> SideBySide::wantedColumns() const {
    std::vector<Column> columns;
    const OpenPattern& pattern = document_.pattern();
    for (const std::size_t index : cards()) {
        const Card& card = pattern.cards[index];
        const QString problem = workspace_.cards.problemWith(pattern.analysisOf(card));
        columns.push_back({.dataset = pattern.datasetOf(card),
                           .title = card.title(),
                           .finding = document_.answerOf(pattern, card),
                           .problem = problem.isEmpty() ? tr("Not computed yet") : problem});
    }
    const int first = std::min(std::max(document_.count() - mostPatterns, first_), document_.currentIndex());
    for (int k = first; cards_.empty() && k < std::min(document_.count(), first + mostPatterns); ++k) {
        const std::shared_ptr<const Dataset>& dataset = document_.patterns()[k].dataset;
        const Analysis analysis{dataset->cache, &document_.method(), document_.settings()};
        columns.push_back({dataset, qt(dataset->name), {analysis, document_.knownAnswer(analysis).outcome}});
    }
    return columns;
}

void SideBySide::compute() {
    if (!isVisible() || !document_.dataset()) {
        lane_.cancel();
        if (!std::exchange(columns_, {}).empty()) {
            display();
        }
        return;
    }
    std::vector<Column> columns = wantedColumns();
    if (columns.empty()) { // their cards have gone, or are another pattern's
        emit leftBehind();
        return;
    }
    std::vector<std::function<MapGroundPtr(const Task&)>> grounds;
    std::ranges::transform(columns, std::back_inserter(grounds), [this](const Column& column) {
        return workspace_.layers.groundJob(column.dataset);
    });
    lane_.start([this, columns, grounds](const Task& task) mutable -> JobLane::Delivery {
        for (std::size_t k = 0; k < columns.size(); ++k) {
            Column& column = columns[k];
            try {
                column.ground = grounds[k](task);
                if (!column.finding.outcome && column.finding.method != nullptr) {
                    column.finding = run(column.finding, {task});
                }
            } catch (const Error& error) {
                column.problem = error.what();
            }
        }
        shareAlike(columns);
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
    for (int k = 0; k < std::max(grid.columnCount(), int(columns_.size())); ++k) {
        grid.setColumnStretch(k, k < std::ssize(columns_) ? 1 : 0);
        grid.setColumnMinimumWidth(k, k < std::ssize(columns_) ? 260 : 0);
    }
    grid.setRowStretch(1, 1);
    grid.setRowStretch(2, 1);
    for (int k = 0; k < std::ssize(columns_); ++k) {
        const Column& column = columns_[k];
        const Finding& finding = column.finding;
        if (column.result && layers_->count() == 0) {
            std::ranges::for_each(ShownSurface::showable(*column.result), [this](const Layer* layer) {
                layers_->addItem(translated(layer->label), qt(layer->name));
            });
            layers_->setCurrentIndex(std::max(
                layers_->findData(layer_.isEmpty() ? qt(clearestLayer(*column.result)) : layer_), 0));
        }
        const auto* marks = finding.outcome ? finding.outcome->find<EventColumns>() : nullptr;
        EventStyle style = marks ? styleOf(*marks, *finding.cache) : EventStyle{.plain = !cards_.empty()};
        style.provenance = column.dataset->cache->provenance();
        auto* map = new MapView;
        map->setGround(column.ground);
        map->setEvents(std::make_shared<const ShownEvents>(
            std::shared_ptr<const Pattern>(column.dataset, &column.dataset->pattern()), style));
        map->setHighlight(
            std::make_shared<const Highlight>(Highlight{.clusters = partOf<Clusters>(finding.outcome)}));
        grid.addWidget(wordsAbove(column), 0, k);
        std::unique_ptr<QWidget> figure =
            finding.outcome ? figureOf(finding, column.ground, layer_.toStdString(), column.result) : nullptr;
        grid.addWidget(map, 1, k, finding.outcome && !figure ? 2 : 1, 1);
        if (figure) {
            grid.addWidget(figure.release(), 2, k);
        }
    }
    CountsView::shareColours(figures_->findChildren<CountsView*>());
    layers_->setVisible(layers_->count() > 1);
}

} // namespace stipple
