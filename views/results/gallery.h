#pragma once

#include "core/teaching/studies/study_report.h"

#include <QWidget>

class QLabel;
class QListWidget;
class QStandardItemModel;
class QTableView;
class QTabWidget;

namespace stipple {

class HeatMapView;
class SlicePlot;
class SlicesView;
class SurfaceView;
class TableView;

/// The exhibits of a study, one at a time, and its table of published figures.
class Gallery : public QWidget {
    Q_OBJECT

public:
    explicit Gallery(QWidget* parent = nullptr);

    /// The list that chooses among them, for the owner to place.
    QListWidget* contents() const { return contents_; }
    /// Stays with the exhibit of the same title, if there is one.
    void setReport(StudyReport report);
    /// Null until there is one.
    const StudyReport* report() const { return report_ ? &*report_ : nullptr; }
    void choose(std::string_view name);
    QWidget* shownFigure() const;

private:
    template <class View>
    void pickCellsIn(View& view);
    /// Null while the published figures are shown.
    const Exhibit* chosen() const;
    bool picksCells() const;
    void plotQuantiles(std::size_t cell);
    void showChosen();

    std::optional<StudyReport> report_;
    QListWidget* contents_;
    QTabWidget* tabs_;
    SurfaceView* surface_;
    HeatMapView* heatMap_;
    SlicesView* slices_;
    SlicePlot* curve_;
    TableView* table_;
    QStandardItemModel* figures_;
    QTableView* published_;
    QLabel* caption_;
};

} // namespace stipple
