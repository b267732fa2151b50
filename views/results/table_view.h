#pragma once

#include "core/export/number_table.h"

#include <QTableView>

#include <memory>

namespace stipple {

/// With trailing zeros, so that the digits of a column line up.
QString cellText(double value);

/// Low rows without lines or numbers, and columns that fit each new content. The table must have its model.
void makeCompact(QTableView& table);

/// The table of a part of an outcome. Qt::UserRole gives a cell's number in full.
class ResultModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    /// A table without columns shows nothing.
    void setTable(NumberTable table);

    /// With every digit, and safe for a spreadsheet.
    QString copiedText(int row, int column) const;

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    NumberTable table_;
};

/// The numbers, to read and to copy.
class TableView : public QTableView {
    Q_OBJECT

public:
    explicit TableView(QWidget* parent = nullptr);

    /// A table without columns shows nothing.
    void setTable(NumberTable table);

private:
    void copySelection() const;

    ResultModel* model_;
};

} // namespace stipple
