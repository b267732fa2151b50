#pragma once

#include "app/gui/files/reading_cards.h"

#include <QAbstractTableModel>

namespace stipple {

/// The result of reading a source, as far as that succeeded.
struct ImportPreview {
    Source source;
    Columns columns;
    /// Null if there is a problem.
    std::shared_ptr<const Dataset> dataset;
    QString problem;
    std::string cure;
    std::vector<std::size_t> skippedRows;
    /// The first open question, or the error if a choice would cure it.
    QString question;
    std::vector<ReadingPreview> answers;

    /// To be called on a worker thread. Errors go into `problem`.
    static ImportPreview of(Source source, const Task& task);
};

/// The file's rows as written, with the chosen columns marked and a reason beside each row that is skipped.
class ImportModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    void setPreview(std::shared_ptr<const ImportPreview> preview, bool skippedOnly);

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    std::size_t rowAt(int row) const { return skippedOnly_ ? preview_->skippedRows[row] : row; }
    /// Nothing for the column of reasons.
    std::optional<std::size_t> columnAt(int column) const;
    QString roleOf(std::size_t column) const;

    std::shared_ptr<const ImportPreview> preview_;
    bool skippedOnly_ = false;
    /// The chosen columns come first, so that they are in view in a wide table.
    std::vector<std::size_t> order_;
};

} // namespace stipple
