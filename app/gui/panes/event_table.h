#pragma once

#include "app/gui/state/job_lane.h"
#include "core/analysis/parts.h"

#include <QTableView>

#include <filesystem>

namespace stipple {

class Colouring;
class Document;
class PatternCache;

/// The events as rows: the number of each, what has been found about it, and the columns of its file.
class EventModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    /// The events are in order of time. The findings about them may be null, and otherwise cover all events.
    void setEvents(std::shared_ptr<const PatternCache> cache, std::shared_ptr<const EventColumns> found);
    void setSelected(std::shared_ptr<const Ranks> selected);
    /// Returns a job, to be run on another thread, that computes the order for setOrder().
    std::function<Ranks()> sorting(int column, Qt::SortOrder direction) const;
    void setOrder(Ranks order);

    std::uint32_t rankAt(int row) const { return order_.empty() ? std::uint32_t(row) : order_[row]; }
    bool isSelected(int row) const {
        return selected_ && std::ranges::binary_search(*selected_, rankAt(row));
    }

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    int firstOwnColumn() const { return 1 + (found_ ? int(found_->columns.size()) : 0); }
    QString textAt(std::uint32_t rank, int column) const;

    std::shared_ptr<const PatternCache> cache_;
    std::shared_ptr<const EventColumns> found_;
    std::shared_ptr<const Ranks> selected_;
    Ranks order_;
};

/// Sorts, selects and exports the events.
class EventTable : public QTableView {
    Q_OBJECT

public:
    EventTable(Document& document, const Colouring& colouring, QWidget* parent = nullptr);

    /// Exports the selected events, or all if none are selected, with the user's own columns.
    void exportTo(const std::filesystem::path& path);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void sort();
    void followSelection();
    void offerSelection();

    Document& document_;
    const Colouring& colouring_;
    EventModel* model_;
    /// The selection is on its way from here to the document, or the other way.
    bool syncing_ = false;
    /// The table stays empty until it is first shown.
    bool waiting_ = false;
    JobLane sorting_;
};

} // namespace stipple
