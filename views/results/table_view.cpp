#include "views/results/table_view.h"

#include "core/base/text.h"
#include "core/export/csv.h"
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

void ResultModel::setTable(NumberTable table) {
    // With the same shape, the user keeps their place and selection while a slider moves.
    const auto alike = [](const NumberColumn& a, const NumberColumn& b) {
        return a.name == b.name && a.label == b.label && a.unit == b.unit;
    };
    if (table.rows() > 0 && table.rows() == table_.rows() &&
        std::ranges::equal(table.columns, table_.columns, alike)) {
        table_ = std::move(table);
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
        return;
    }
    beginResetModel();
    table_ = std::move(table);
    endResetModel();
}

int ResultModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : int(table_.rows());
}

int ResultModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : int(table_.columns.size());
}

QVariant ResultModel::data(const QModelIndex& index, int role) const {
    const NumberColumn& column = table_.columns[index.column()];
    const double value = column.values[index.row()];
    switch (role) {
    case Qt::DisplayRole:
        return !column.texts.empty() ? qt(column.texts[index.row()])
               : column.calendar     ? qt(isoText(std::round(column.calendar->stampAt(value)), true))
                                     : cellText(value);
    case Qt::UserRole:
        return value;
    case Qt::TextAlignmentRole:
        return int(Qt::AlignRight | Qt::AlignVCenter);
    case Qt::ForegroundRole:
        if (const NumberColumn* lower = table_.find("lower"); lower && index.column() == int(table_.keys)) {
            const Inks inks(QApplication::palette());
            if (value < lower->values[index.row()]) {
                return inks.below;
            }
            return value > table_.find("upper")->values[index.row()] ? inks.above : inks.text;
        }
        return {};
    default:
        return {};
    }
}

QString ResultModel::copiedText(int row, int column) const {
    const NumberColumn& own = table_.columns[column];
    return qt(own.texts.empty() ? numberCell(own.values[row]) : textCell(own.texts[row]));
}

QVariant ResultModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (role != Qt::DisplayRole || orientation != Qt::Horizontal || section >= columnCount({})) {
        return {};
    }
    const NumberColumn& column = table_.columns[section];
    // An estimate's long unit would otherwise be repeated over each of its companions.
    const bool shared =
        section >= int(table_.keys) &&
        std::count_if(table_.columns.begin() + std::ptrdiff_t(table_.keys), table_.columns.end(),
                      [&](const NumberColumn& each) { return each.unit == column.unit; }) > 1;
    return withUnit(qt(column.name), shared || column.calendar ? "" : qt(column.unit));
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

void TableView::setTable(NumberTable table) {
    model_->setTable(std::move(table));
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
            cells << model_->copiedText(row, column);
        }
        lines << cells.join('\t');
    }
    QApplication::clipboard()->setText(lines.join('\n'));
}

} // namespace stipple
