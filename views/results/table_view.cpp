#include "views/results/table_view.h"

#include "core/base/text.h"
#include "views/figure/colours.h"
#include "views/figure/text.h"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>

#include <cmath>

namespace stipple {

QString cellText(double value) {
    if (std::isnan(value)) {
        return {};
    }
    return value == std::round(value) && std::abs(value) < 1e9 ? QString::number(qint64(value))
                                                               : QString::asprintf("%#.5g", value);
}

void makeCompact(QTableView& table) {
    table.setFrameShape(QFrame::NoFrame);
    table.setAlternatingRowColors(true);
    table.setShowGrid(false);
    table.setTabKeyNavigation(false);
    table.setHorizontalScrollMode(QTableView::ScrollPerPixel);
    table.verticalHeader()->hide();
    table.verticalHeader()->setDefaultSectionSize(table.fontMetrics().height() + 6);
    table.horizontalHeader()->setResizeContentsPrecision(50);
    table.horizontalHeader()->setHighlightSections(false);
    QObject::connect(table.model(), &QAbstractItemModel::modelReset, &table, [&table] {
        table.resizeColumnsToContents();
        for (int column = 0; column < table.model()->columnCount(); ++column) {
            table.setColumnWidth(column, std::min(table.columnWidth(column) + 12, 300));
        }
    });
}

void ResultModel::setResult(std::shared_ptr<const Result> result) {
    // With the same shape, the user keeps their place and selection while a slider moves.
    if (result && result_ && result->statistic == result_->statistic &&
        result->estimate().rows() == result_->estimate().rows() &&
        result->estimate().columns() == result_->estimate().columns() &&
        result->layers.size() == result_->layers.size()) {
        result_ = std::move(result);
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
        return;
    }
    beginResetModel();
    result_ = std::move(result);
    endResetModel();
}

int ResultModel::rowCount(const QModelIndex& parent) const {
    return result_ && !parent.isValid() ? int(result_->estimate().values().size()) : 0;
}

int ResultModel::columnCount(const QModelIndex& parent) const {
    return result_ && !parent.isValid() ? lagColumns() + int(result_->layers.size()) : 0;
}

QVariant ResultModel::data(const QModelIndex& index, int role) const {
    const std::size_t i = index.row() / result_->estimate().columns();
    const std::size_t j = index.row() % result_->estimate().columns();
    const Axis* axis = index.column() < lagColumns() ? &result_->axes[index.column()] : nullptr;
    const double value = axis ? axis->values[index.column() == 0 ? i : j]
                              : result_->layers[index.column() - lagColumns()].values(i, j);
    switch (role) {
    case Qt::DisplayRole:
        return axis != nullptr && axis->calendar
                   ? qt(isoText(std::round(axis->calendar->stampAt(value)), true))
                   : cellText(value);
    case Qt::UserRole:
        return value;
    case Qt::TextAlignmentRole:
        return int(Qt::AlignRight | Qt::AlignVCenter);
    case Qt::ForegroundRole:
        if (const Layer* lower = result_->find("lower"); lower && index.column() == lagColumns()) {
            const Inks inks(QApplication::palette());
            if (value < lower->values(i, j)) {
                return inks.below;
            }
            return value > result_->find("upper")->values(i, j) ? inks.above : inks.text;
        }
        return {};
    default:
        return {};
    }
}

QVariant ResultModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal || section >= columnCount({})) {
        return {};
    }
    if (section >= lagColumns()) {
        return qt(result_->layers[section - lagColumns()].name);
    }
    const Axis& axis = result_->axes[section];
    return withUnit(qt(axis.name), axis.calendar ? "" : qt(axis.unit));
}

TableView::TableView(QWidget* parent) : QTableView(parent), model_(new ResultModel(this)) {
    setAccessibleName(tr("The result as a table"));
    setModel(model_);
    makeCompact(*this);
    setSelectionMode(ContiguousSelection);
    horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);

    setContextMenuPolicy(Qt::ActionsContextMenu);
    addAction(tr("Copy"), QKeySequence::Copy, this, &TableView::copySelection)
        ->setShortcutContext(Qt::WidgetShortcut);
    addAction(tr("Select All"), this, &QTableView::selectAll);
}

void TableView::setResult(std::shared_ptr<const Result> result) {
    model_->setResult(std::move(result));
}

void TableView::copySelection() const {
    const QItemSelection selection = selectionModel()->selection();
    if (selection.empty()) {
        return;
    }
    const QItemSelectionRange& range = selection.front();
    QStringList lines;
    for (int row = range.top() - (range.height() > 1 ? 1 : 0); row <= range.bottom(); ++row) {
        QStringList cells;
        for (int column = range.left(); column <= range.right(); ++column) {
            if (row < range.top()) {
                cells << model_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString().simplified();
                continue;
            }
            const double value = model_->index(row, column).data(Qt::UserRole).toDouble();
            cells << (std::isnan(value) ? QString() : qt(exactText(value)));
        }
        lines << cells.join('\t');
    }
    QApplication::clipboard()->setText(lines.join('\n'));
}

} // namespace stipple
