#include "app/gui/panes/event_table.h"

#include "app/gui/state/colouring.h"
#include "app/gui/state/document.h"

#include "core/data/event_order.h"
#include "core/data/pattern_cache.h"
#include "core/export/csv.h"
#include "core/io/output_file.h"
#include "views/figure/text.h"
#include "views/results/table_view.h"

#include <QApplication>
#include <QHeaderView>
#include <QScopedValueRollback>

#include <sstream>

namespace stipple {

void EventModel::setEvents(std::shared_ptr<const PatternCache> cache,
                           std::shared_ptr<const EventColumns> found) {
    beginResetModel();
    cache_ = std::move(cache);
    found_ = std::move(found);
    order_.clear();
    endResetModel();
}

void EventModel::setSelected(std::shared_ptr<const Ranks> selected) {
    selected_ = std::move(selected);
    if (rowCount({}) > 0) {
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1), {Qt::BackgroundRole});
    }
}

std::function<Ranks()> EventModel::sorting(int column, Qt::SortOrder direction) const {
    return [=, cache = cache_, found = found_, own = column - firstOwnColumn()] {
        Ranks order;
        if (column == 0) {
            const std::vector<std::size_t> byRow =
                inOrderOfRows(cache->pattern(), allEvents(cache->pattern()));
            order.assign(byRow.begin(), byRow.end());
        } else {
            order = own >= 0 ? sortedByColumn(*cache, own) : sortedByValue(found->columns[column - 1].values);
        }
        if (direction == Qt::DescendingOrder) {
            std::ranges::reverse(order);
        }
        return order;
    };
}

void EventModel::setOrder(Ranks order) {
    order_ = std::move(order);
    emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
}

int EventModel::rowCount(const QModelIndex& parent) const {
    return cache_ && !parent.isValid() ? int(cache_->pattern().events().size()) : 0;
}

int EventModel::columnCount(const QModelIndex& parent) const {
    return cache_ && !parent.isValid() ? firstOwnColumn() + int(cache_->provenance().table->columns.size())
                                       : 0;
}

QString EventModel::textAt(std::uint32_t rank, int column) const {
    const std::uint32_t row = cache_->pattern().events()[rank].row;
    if (column >= firstOwnColumn()) {
        return QString::fromUtf8(cache_->provenance().table->columns[column - firstOwnColumn()][row]);
    }
    return cellText(column == 0 ? row + 1 : found_->columns[column - 1].values[rank]);
}

QVariant EventModel::data(const QModelIndex& index, int role) const {
    if (role == Qt::BackgroundRole && isSelected(index.row())) {
        return translucent(Inks(QApplication::palette()).selected, 0.25);
    }
    return role == Qt::DisplayRole ? textAt(rankAt(index.row()), index.column()) : QVariant();
}

QVariant EventModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal || section >= columnCount({})) {
        return {};
    }
    return section == 0 ? "event"
                        : qt(section < firstOwnColumn()
                                 ? found_->columns[section - 1].name
                                 : cache_->provenance().table->columnLabel(section - firstOwnColumn()));
}

EventTable::EventTable(Document& document, const Colouring& colouring, QWidget* parent)
    : QTableView(parent), document_(document), colouring_(colouring), model_(new EventModel(this)) {
    setAccessibleName(tr("The events as a table"));
    setModel(model_);
    makeCompact(*this);
    setSelectionBehavior(SelectRows);
    horizontalHeader()->setSortIndicatorShown(true);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    // A click on a heading is to sort, not to select a column of every event.
    disconnect(horizontalHeader(), &QHeaderView::sectionPressed, this, nullptr);
    disconnect(horizontalHeader(), &QHeaderView::sectionEntered, this, nullptr);
    document_.watch(sorting_);
    connect(horizontalHeader(), &QHeaderView::sortIndicatorChanged, this, &EventTable::sort);
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, &EventTable::offerSelection);
    connect(&document_, &Document::selectionChanged, this, &EventTable::followSelection);
    connect(&document_, &Document::datasetChanged, this, &EventTable::refresh);
    connect(&colouring_, &Colouring::changed, this, &EventTable::refresh);
}

void EventTable::refresh() {
    const QVariant sortedBy = model_->headerData(std::max(horizontalHeader()->sortIndicatorSection(), 0),
                                                 Qt::Horizontal, Qt::DisplayRole);
    const bool sorted = horizontalHeader()->sortIndicatorSection() >= 0 && sortedBy.isValid();
    sorting_.cancel();
    // Qt stores data for each row, which takes a second for millions of rows, so a hidden table is not
    // filled.
    waiting_ =
        document_.dataset() && !isVisible() && document_.dataset()->pattern().events().size() > 100'000;
    model_->setEvents(document_.dataset() && !waiting_ ? document_.dataset()->cache : nullptr,
                      partOf<EventColumns>(colouring_.finding().outcome));
    int column = model_->columnCount({}) - 1;
    for (;
         column >= 0 && !(sorted && model_->headerData(column, Qt::Horizontal, Qt::DisplayRole) == sortedBy);
         --column) {
    }
    horizontalHeader()->setSortIndicator(column, horizontalHeader()->sortIndicatorOrder());
    sort();
    followSelection();
}

void EventTable::showEvent(QShowEvent* event) {
    if (waiting_) {
        refresh();
    }
    QTableView::showEvent(event);
}

void EventTable::sort() {
    if (const int column = horizontalHeader()->sortIndicatorSection();
        column >= 0 && column < model_->columnCount({})) {
        sorting_.start([this, sorting = model_->sorting(column, horizontalHeader()->sortIndicatorOrder())](
                           const Task& /*task*/) -> JobLane::Delivery {
            return [this, order = sorting()] {
                model_->setOrder(order);
                followSelection();
                scrollToTop();
            };
        });
    }
}

void EventTable::followSelection() {
    model_->setSelected(document_.selection());
    if (syncing_) {
        return;
    }
    // The model tints all selected rows. Qt's own selection, which is slow with many ranges, takes only a few
    // of them.
    const QScopedValueRollback guard(syncing_, true);
    QItemSelection rows;
    const std::size_t count = document_.selection() ? document_.selection()->size() : 0;
    for (int row = 0; count <= 500 && std::size_t(rows.size()) < count && row < model_->rowCount({}); ++row) {
        if (model_->isSelected(row)) {
            rows.select(model_->index(row, 0), model_->index(row, model_->columnCount({}) - 1));
        }
    }
    selectionModel()->select(rows, QItemSelectionModel::ClearAndSelect);
    if (!rows.empty()) {
        scrollTo(rows.front().topLeft());
    }
}

void EventTable::offerSelection() {
    if (syncing_) {
        return;
    }
    const QScopedValueRollback guard(syncing_, true);
    Ranks ranks;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row) {
            ranks.push_back(model_->rankAt(row));
        }
    }
    std::ranges::sort(ranks);
    ranks.erase(std::ranges::unique(ranks).begin(), ranks.end());
    document_.setSelection(std::move(ranks));
}

void EventTable::exportTo(const std::filesystem::path& path) {
    document_.write(path, [path, cache = document_.dataset()->cache,
                           all = partOf<EventColumns>(colouring_.finding().outcome),
                           chosen = document_.selection()](const Task& /*task*/) {
        EventColumns part;
        part.ranks = chosen ? *chosen : allEvents(cache->pattern());
        for (const EventColumns::Column& column :
             all ? std::span(all->columns) : std::span<const EventColumns::Column>()) {
            part.columns.push_back({column.name, column.label, {}});
            std::ranges::transform(part.ranks, std::back_inserter(part.columns.back().values),
                                   [&](std::uint32_t rank) { return column.values[rank]; });
        }
        std::ostringstream csv;
        writeCsv(csv, part, *cache, true);
        writeWhole(path, csv.str());
        return std::string();
    });
}

} // namespace stipple
