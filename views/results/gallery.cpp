#include "views/results/gallery.h"

#include "views/figure/gestures.h"
#include "views/figure/text.h"
#include "views/results/heat_map_view.h"
#include "views/results/slices_view.h"
#include "views/results/surface_view.h"
#include "views/results/table_view.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QListWidget>
#include <QStandardItemModel>
#include <QTabWidget>

namespace stipple {

template <class View>
void Gallery::pickCellsIn(View& view) {
    connect(new Gestures(view), &Gestures::clicked, this, [this, &view](QPointF position) {
        if (const std::optional<std::size_t> cell = view.indexAt(position)) {
            plotQuantiles(*cell);
        }
    });
}

Gallery::Gallery(QWidget* parent)
    : QWidget(parent), contents_(new QListWidget(this)), tabs_(new QTabWidget), surface_(new SurfaceView),
      heatMap_(new HeatMapView), slices_(new SlicesView), curve_(new SlicePlot(0)), table_(new TableView),
      figures_(new QStandardItemModel(this)), published_(new QTableView), caption_(new QLabel) {
    contents_->setAccessibleName(tr("Figures of the study"));
    contents_->setWordWrap(true);
    contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    published_->setAccessibleName(tr("Published figures beside ours"));
    published_->setModel(figures_);
    published_->setEditTriggers(QTableView::NoEditTriggers);
    makeCompact(*published_);
    tabs_->setAccessibleName(tr("Views of the figure"));
    tabs_->setDocumentMode(true);
    tabs_->addTab(surface_, tr("Surface"));
    tabs_->addTab(heatMap_, tr("Heat map"));
    tabs_->addTab(slices_, tr("Slices"));
    tabs_->addTab(curve_, tr("Curve"));
    tabs_->addTab(table_, tr("Table"));
    tabs_->addTab(published_, tr("Published and ours"));
    caption_->setTextFormat(Qt::PlainText);
    caption_->setWordWrap(true);
    caption_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(tabs_, 1);
    column->addWidget(caption_);

    connect(contents_, &QListWidget::currentRowChanged, this, &Gallery::showChosen);
    connect(table_, &QTableView::activated, this,
            [this](const QModelIndex& index) { plotQuantiles(index.row()); });
    pickCellsIn(*surface_);
    pickCellsIn(*heatMap_);
    pickCellsIn(*curve_);
    showChosen();
}

void Gallery::setReport(StudyReport report) {
    const QString title = contents_->currentItem() ? contents_->currentItem()->text() : QString();
    contents_->clear();
    report_ = std::move(report);
    figures_->clear();
    figures_->setHorizontalHeaderLabels(
        {tr("Published"), tr("Ours"), tr("Quantity"), tr("Scenario"), tr("Source")});
    const auto number = [](double value) { return std::isnan(value) ? QString() : numberLabel(value); };
    for (const ComparedFigure& figure : report_->figures) {
        figures_->appendRow(
            {new QStandardItem(number(figure.published)), new QStandardItem(number(figure.ours)),
             new QStandardItem(translated(figure.quantity)), new QStandardItem(qt(figure.scenario)),
             new QStandardItem(translated(figure.source))});
    }
    published_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    published_->horizontalHeader()->setResizeContentsPrecision(-1);
    published_->resizeColumnsToContents();
    if (!report_->figures.empty()) {
        contents_->addItem(tr("Published figures beside ours"));
    }
    for (const Exhibit& exhibit : report_->exhibits) {
        contents_->addItem(translated(exhibit.title));
    }
    const QList<QListWidgetItem*> same = contents_->findItems(title, Qt::MatchExactly);
    contents_->setCurrentItem(same.empty() ? contents_->item(0) : same.front());
}

void Gallery::choose(std::string_view name) {
    const auto found = std::ranges::find(report_->exhibits, name, &Exhibit::name);
    if (found != report_->exhibits.end()) {
        contents_->setCurrentRow(contents_->count() - int(report_->exhibits.end() - found));
    }
}

QWidget* Gallery::shownFigure() const {
    return tabs_->currentWidget();
}

const Exhibit* Gallery::chosen() const {
    const int index = contents_->currentRow() - (report_ && !report_->figures.empty() ? 1 : 0);
    return index < 0 ? nullptr : &report_->exhibits[index];
}

bool Gallery::picksCells() const {
    return chosen() != nullptr && report_->quantilePlot && chosen()->result.axes[0].kind != Axis::Kind::Plain;
}

void Gallery::plotQuantiles(std::size_t cell) {
    if (picksCells()) {
        const Exhibit plot = report_->quantilePlot(cell);
        *std::ranges::find(report_->exhibits, plot.name, &Exhibit::name) = plot;
        choose(plot.name);
    }
}

void Gallery::showChosen() {
    const Exhibit* exhibit = chosen();
    const auto result = exhibit ? std::make_shared<const Tabulation>(exhibit->result) : nullptr;
    const ShownSurfacePtr shown = result ? std::make_shared<const ShownSurface>(result, "estimate") : nullptr;
    const bool surface = result && result->axes.size() == 2;
    surface_->setSurface(surface ? shown : nullptr);
    heatMap_->setSurface(surface ? shown : nullptr);
    slices_->setSurface(surface ? shown : nullptr);
    curve_->setSlice(surface ? nullptr : shown);
    table_->setTable(result ? tableOf(*result, true) : NumberTable());

    const std::vector<bool> offers{surface && result->axes[0].kind == Axis::Kind::Lag,
                                   surface,
                                   surface,
                                   result && !surface,
                                   result != nullptr,
                                   !result};
    const int current = tabs_->currentIndex();
    for (int tab = 0; tab < tabs_->count(); ++tab) {
        tabs_->setTabVisible(tab, offers[tab]);
    }
    tabs_->setCurrentIndex(
        offers[current] ? current : int(std::find(offers.begin(), offers.end(), true) - offers.begin()));
    tabs_->setVisible(report_.has_value());
    caption_->setText(exhibit == nullptr ? QString()
                      : picksCells() ? tr("%1 Click a cell for its quantile plot.").arg(qt(exhibit->caption))
                                     : qt(exhibit->caption));
}

} // namespace stipple
