#pragma once

#include "views/events/event_view.h"

#include <QWidget>

class QCheckBox;
class QSlider;
class QTabWidget;

namespace stipple {

class CumulativeCount;
class Document;
class EventTable;
class SelectionBar;
class StyleBar;
class WindowEditor;
struct Workspace;

/// The views of the current pattern, where events are selected and its window and period can be changed by
/// hand.
class EventsPane : public QWidget {
    Q_OBJECT

public:
    explicit EventsPane(Workspace& workspace, QWidget* parent = nullptr);

    /// The figures of the open tab, without their tools.
    QList<QWidget*> shownFigures() const;
    /// How the user has chosen to draw the events, without an intensity or families.
    EventStyle eventStyle() const;

private:
    /// Creates a view that follows the selection and the time slab.
    template <class View>
    View* addView();
    QWidget* makeHiddenRow();
    QWidget* makeMapPage();
    QWidget* makeDrawingTools(WindowEditor& map);
    QWidget* makeTimePage();
    QWidget* makeTablePage();
    void askToExportTable();
    void showDataset();
    /// Gathers what the views are to draw, and updates the controls to match.
    ShownEventsPtr shownEvents();
    void showEvents();
    void showAnimation();

    Workspace& workspace_;
    Document& document_;
    QTabWidget* tabs_;
    SelectionBar* selection_;
    StyleBar* style_;
    std::vector<EventView*> views_;
    CumulativeCount* cumulative_;
    EventTable* table_;
    QCheckBox* hidden_;
    QSlider* sliceTime_;
    bool wasEmpty_ = true;
};

} // namespace stipple
