#pragma once

#include "core/analysis/result.h"

#include <QTableView>

#include <memory>

namespace stipple {

/// With trailing zeros, so that the digits of a column line up.
QString cellText(double value);

/// Low rows without lines or numbers, and columns that fit each new content. The table must have its model.
void makeCompact(QTableView& table);

/// A result as rows, one for each cell. Qt::UserRole gives a cell's number in full.
class ResultModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    void setResult(std::shared_ptr<const Result> result);

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    int lagColumns() const { return int(result_->axes.size()); }

    std::shared_ptr<const Result> result_;
};

/// The numbers, to read and to copy.
class TableView : public QTableView {
    Q_OBJECT

public:
    explicit TableView(QWidget* parent = nullptr);

    void setResult(std::shared_ptr<const Result> result);

private:
    void copySelection() const;

    ResultModel* model_;
};

} // namespace stipple
