#pragma once

#include "app/gui/job_lane.h"
#include "views/events/shown_events.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QSlider;
class QTabWidget;

namespace stipple {

class CubeView;
class CumulativeCount;
class Document;
class TimeHistogram;
class WindowEditor;
struct Dataset;
struct Table;

/// The views of the current pattern, where its window and period can be changed by hand.
class EventsPane : public QWidget {
    Q_OBJECT

public:
    explicit EventsPane(Document& document, QWidget* parent = nullptr);

private:
    QWidget* makeHiddenRow();
    QWidget* makeMapPage();
    QWidget* makeTimePage();
    void showDataset();
    void prepareEvents();
    /// Also sets the controls for what is drawn with them.
    ShownEventsPtr shownEvents();
    void showEvents();

    Document& document_;
    QTabWidget* tabs_;
    CubeView* cube_;
    WindowEditor* map_;
    TimeHistogram* histogram_;
    CumulativeCount* cumulative_;
    QComboBox* colourBy_;
    QCheckBox* hidden_;
    QSlider* sliceTime_;
    /// The table whose columns are on offer for colour.
    std::weak_ptr<const Table> table_;
    std::shared_ptr<const Dataset> dataset_;
    std::shared_ptr<const Attribute> attribute_;
    JobLane colouring_;
};

} // namespace stipple
