#include "app/gui/events_pane.h"

#include "app/gui/document.h"
#include "app/gui/widgets.h"
#include "core/analysis/models/model.h"
#include "core/analysis/study.h"
#include "core/geometry/repair.h"
#include "views/events/cube_view.h"
#include "views/events/time_view.h"
#include "views/events/window_editor.h"
#include "views/figure/text.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QSlider>
#include <QTabWidget>
#include <QToolBar>

namespace stipple {

EventsPane::EventsPane(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), tabs_(new QTabWidget), cube_(new CubeView),
      map_(new WindowEditor), histogram_(new TimeHistogram), cumulative_(new CumulativeCount),
      colourBy_(narrowCombo(tr("Colour by"))), hidden_(new QCheckBox),
      sliceTime_(new QSlider(Qt::Horizontal)) {
    tabs_->setObjectName("events");
    tabs_->setAccessibleName(tr("Views of the events"));
    tabs_->setDocumentMode(true);
    tabs_->addTab(cube_, tr("Cube"));
    tabs_->addTab(makeMapPage(), tr("Map"));
    tabs_->addTab(makeTimePage(), tr("Time"));
    colourBy_->setObjectName("colour");
    colourBy_->setToolTip(tr("Colour the events by their time, or by any other column."));
    auto* footer = new QWidget;
    auto* row = new QHBoxLayout(footer);
    row->setContentsMargins(8, 6, 8, 0);
    row->addWidget(new QLabel(tr("Colour by")));
    row->addWidget(colourBy_, 1);
    stack(this, {tabs_, makeHiddenRow(), footer});

    connect(&document_, &Document::datasetChanged, this, &EventsPane::showDataset);
    connect(&document_.guidance(), &Guidance::pictureChanged, this, &EventsPane::showEvents);
    connect(colourBy_, &QComboBox::activated, this, &EventsPane::prepareEvents);
}

QWidget* EventsPane::makeHiddenRow() {
    hidden_->setObjectName("hidden");
    hidden_->setToolTip(tr("What gave rise to the simulated events, and real data never show"));
    hidden_->setChecked(true);
    sliceTime_->setObjectName("slice time");
    sliceTime_->setAccessibleName(tr("Time of the field's slice"));
    sliceTime_->setToolTip(sliceTime_->accessibleName());
    sliceTime_->setRange(0, 200);
    sliceTime_->setValue(60);
    auto* line = new QWidget;
    auto* row = new QHBoxLayout(line);
    row->setContentsMargins(8, 6, 8, 0);
    row->addWidget(hidden_);
    row->addWidget(sliceTime_, 1);
    connect(hidden_, &QCheckBox::toggled, this, &EventsPane::showEvents);
    connect(sliceTime_, &QSlider::valueChanged, this, &EventsPane::showEvents);
    return line;
}

QWidget* EventsPane::makeMapPage() {
    using Tool = WindowEditor::Tool;
    auto* bar = new QToolBar;
    auto* tools = new QActionGroup(bar);
    tools->setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
    QLabel* hint = noteLabel();
    hint->setContentsMargins(8, 0, 8, 0);
    hint->setAlignment(Qt::AlignTop);
    hint->setFixedHeight(2 * fontMetrics().lineSpacing() + 2); // or the map would move as a tool is chosen
    const auto choose = [=, this](Tool tool, const QString& text) {
        map_->setTool(tool);
        hint->setText(tool == Tool::None ? tr("Draw a new window, or change this one.") : text);
    };
    const QString clicking =
        tr("Click each corner, and the first again to finish. Backspace takes one back.");
    for (const auto& [tool, name, text] :
         {std::tuple{Tool::Rectangle, tr("Rectangle"), tr("Drag from corner to corner of the new window.")},
          {Tool::Polygon, tr("Polygon"), clicking},
          {Tool::Hole, tr("Cut Hole"), clicking},
          {Tool::Vertices, tr("Move Vertices"),
           tr("Drag a vertex. Scroll to zoom in on a detailed boundary.")}}) {
        QAction* action = tools->addAction(bar->addAction(name));
        action->setCheckable(true);
        action->setToolTip(text);
        bar->widgetForAction(action)->setObjectName(name);
        connect(action, &QAction::toggled, this, [=, this, tool = tool, text = text](bool on) {
            if (on || !tools->checkedAction()) {
                choose(on ? tool : Tool::None, text);
                map_->setFocus();
            }
        });
    }
    choose(Tool::None, {});
    connect(map_, &WindowEditor::toolDone, this, [=] { tools->checkedAction()->setChecked(false); });
    connect(map_, &WindowEditor::windowDrawn, this, [this](const std::vector<Polygon>& polygons) {
        document_.revise([polygons](const Dataset& dataset) { return dataset.withWindow(polygons); });
    });
    connect(map_, &WindowEditor::holeDrawn, this, [this](const Ring& hole) {
        document_.revise([hole](const Dataset& dataset) {
            return dataset.withWindow(cutOut(dataset.pattern().window(), hole));
        });
    });
    return stack(new QWidget, {bar, hint, map_});
}

QWidget* EventsPane::makeTimePage() {
    connect(histogram_, &TimeHistogram::periodChosen, this, [this](const Interval& period) {
        document_.setInput("time-range", period.empty() ? "" : document_.dataset()->periodText(period));
    });
    QLabel* hint =
        noteLabel(tr("Drag across the histogram to set the period; double-click it for all times."));
    hint->setContentsMargins(8, 4, 8, 4);
    return stack(new QWidget, {hint, histogram_, cumulative_});
}

void EventsPane::showDataset() {
    dataset_ = document_.dataset();
    if (!dataset_) {
        colouring_.cancel();
        showEvents();
        return;
    }
    const bool timed = dataset_->pattern().hasTimes();
    for (const int tab : {0, 2}) {
        tabs_->setTabEnabled(tab, timed);
        tabs_->setTabToolTip(tab, timed ? "" : tr("This pattern has no times."));
    }
    if (const std::shared_ptr<const Table>& table = dataset_->source.table; table != table_.lock()) {
        table_ = table;
        const QString before = dataset_->source.simulation ? colourBy_->currentText() : QString();
        colourBy_->clear();
        colourBy_->addItem({});
        for (std::size_t column = 0; column < table->columns.size(); ++column) {
            colourBy_->addItem(qt(table->columnLabel(column)));
        }
        colourBy_->setCurrentIndex(std::max(colourBy_->findText(before), 0));
    }
    prepareEvents();
}

void EventsPane::prepareEvents() {
    // The right events show at once, and their colours when the column has been read.
    colouring_.cancel();
    attribute_.reset();
    showEvents();
    if (const int index = colourBy_->currentIndex(); index > 0) {
        colouring_.start([this, index, table = dataset_->source.table](const Task&) -> JobLane::Delivery {
            return [this, attribute = std::make_shared<const Attribute>(readAttribute(*table, index - 1))] {
                attribute_ = attribute;
                showEvents();
            };
        });
    }
}

ShownEventsPtr EventsPane::shownEvents() {
    const Pattern& pattern = dataset_->pattern();
    const Simulation* simulation = dataset_->source.simulation.get();
    const bool hasParents = simulation != nullptr && !simulation->realisation.parents.empty();
    // The field lies on the bounds and period that it was simulated in.
    const bool hasField = simulation != nullptr && !simulation->realisation.field.values.empty() &&
                          simulation->recipe.arena->sharedTables() == dataset_->study->sharedTables();
    hidden_->parentWidget()->setVisible(hasParents || hasField);
    sliceTime_->setVisible(hasField);
    hidden_->setText(tr("Show the parents"));

    const std::shared_ptr<const IntensityPicture>& picture = document_.guidance().picture();
    std::shared_ptr<const ShownIntensity> ground =
        picture ? std::make_shared<const ShownIntensity>(picture) : nullptr;
    if (hasField) {
        const double time = pattern.period().at(double(sliceTime_->value()) / sliceTime_->maximum());
        hidden_->setText(
            tr("Field at %1")
                .arg(Scale{{}, qt(pattern.units().time), pattern.period(), pattern.units().calendar}.describe(
                    time)));
        hidden_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Field at %1").arg("0000-00-00")) + 30);
        ground = hidden_->isChecked() ? std::make_shared<const ShownIntensity>(simulation->realisation.field,
                                                                               pattern.period(), time)
                                      : ground;
    }
    colourBy_->setItemText(0, pattern.hasTimes() && !ground ? tr("Time") : tr("Nothing"));
    return std::make_shared<const ShownEvents>(
        std::shared_ptr<const Pattern>(dataset_, &pattern), attribute_, ground,
        hasParents && hidden_->isChecked() ? &simulation->realisation : nullptr);
}

void EventsPane::showEvents() {
    const ShownEventsPtr events = dataset_ ? shownEvents() : nullptr;
    const ShownEventsPtr timed = events && events->pattern().hasTimes() ? events : nullptr;
    map_->setEvents(events);
    cube_->setEvents(timed);
    histogram_->setEvents(timed);
    cumulative_->setEvents(timed);
}

} // namespace stipple
