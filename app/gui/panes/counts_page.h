#pragma once

#include "app/gui/state/job_lane.h"
#include "core/export/number_table.h"

#include <QWidget>

#include <filesystem>

class QLabel;

namespace stipple {

class CountsView;
class Document;
class LinkedPairs;
class Spotlight;
class TableView;

/// Counts of pairs as a heat map, and below it the pairs of the cell that is held.
class CountsPage : public QWidget {
    Q_OBJECT

public:
    CountsPage(Document& document, const Spotlight& spotlight, QWidget* parent = nullptr);

    CountsView& view() { return *view_; }

    /// Writes the pairs that are listed, or their chains.
    void save(bool chains, const std::filesystem::path& path);

private:
    QWidget* makeList();
    void refresh();
    void showPairs(std::shared_ptr<const LinkedPairs> linked, NumberTable table);

    Document& document_;
    const Spotlight& spotlight_;
    CountsView* view_;
    TableView* table_;
    QLabel* summary_;
    QWidget* list_;
    std::shared_ptr<const LinkedPairs> linked_;
    JobLane lane_;
};

} // namespace stipple
