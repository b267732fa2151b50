#include "app/gui/panes/events_pane.h"

#include "app/gui/panes/event_table.h"
#include "app/gui/panes/player_bar.h"
#include "app/gui/panes/selection_bar.h"
#include "app/gui/panes/style_bar.h"
#include "app/gui/state/workspace.h"
#include "app/gui/widgets/dialogs.h"
#include "app/gui/widgets/inputs.h"
#include "app/gui/widgets/labels.h"
#include "app/gui/widgets/layout.h"
#include "core/data/pattern_cache.h"
#include "core/geometry/repair.h"
#include "core/methods/models/model.h"
#include "views/events/cube_view.h"
#include "views/events/globe_view.h"
#include "views/events/time_view.h"
#include "views/events/window_editor.h"
#include "views/figure/text.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCheckBox>

#include <QMenu>
#include <QSlider>
#include <QSplitter>
#include <QTabWidget>
#include <QToolBar>
#include <QToolButton>

namespace stipple {

namespace {

enum Tab { GlobeTab, MapTab, CubeTab, TimeTab, BothTab, TableTab };

} // namespace

template <class View>
View* EventsPane::addView() {
    auto* view = new View;
    views_.push_back(view);
    selection_->serve(*view, *view);
    if constexpr (std::is_base_of_v<MapView, View>) {
        connect(view, &MapView::viewed, &workspace_.layers, &MapLayers::view);
    }
    return view;
}

EventsPane::EventsPane(Workspace& workspace, QWidget* parent)
    : QWidget(parent), workspace_(workspace), document_(workspace.document), tabs_(new QTabWidget),
      selection_(new SelectionBar(document_)), style_(new StyleBar(workspace)),
      cumulative_(new CumulativeCount), table_(new EventTable(document_, workspace.colouring)),
      hidden_(new QCheckBox), sliceTime_(new QSlider(Qt::Horizontal)) {
    tabs_->setObjectName("events");
    tabs_->setAccessibleName(tr("Views of the events"));
    tabs_->setDocumentMode(true);
    tabs_->addTab(named(addView<GlobeView>(), "globe"), tr("Globe"));
    tabs_->addTab(named(makeMapPage(), "map page"), tr("Map"));
    tabs_->addTab(named(addView<CubeView>(), "cube"), tr("Cube"));
    tabs_->addTab(named(makeTimePage(), "time page"), tr("Time"));
    auto* both = new QSplitter(Qt::Vertical);
    both->addWidget(named(addView<CubeView>(), "second cube"));
    auto* map = named(addView<MapView>(), "second map");
    map->hideCaption();
    both->addWidget(map);
    both->setSizes({6000, 5000});
    tabs_->addTab(named(stack(new QWidget, {both}), "both"), tr("Both"));
    tabs_->addTab(named(makeTablePage(), "table page"), tr("Table"));
    tabs_->setCurrentIndex(MapTab);
    tabs_->setTabVisible(GlobeTab, false);
    stack(this, {tabs_, makeHiddenRow(), lessonBar("player", new PlayerBar(document_, workspace.animator)),
                 lessonBar("selection", selection_), lessonBar("colour", style_)});

    connect(&document_, &Document::datasetChanged, this, &EventsPane::showDataset);
    connect(&document_.guidance(), &Guidance::pictureChanged, this, &EventsPane::showEvents);
    connect(&workspace.layers, &MapLayers::groundChanged, this, [this] {
        std::ranges::for_each(views_,
                              [this](EventView* view) { view->setGround(workspace_.layers.ground()); });
    });
    connect(&workspace.spotlight, &Spotlight::clusterChosen, this, [this](const Clusters::Cluster& cluster) {
        std::ranges::for_each(views_, [&](EventView* view) { view->zoomTo(cluster.centre, cluster.radius); });
    });
    connect(style_, &StyleBar::changed, this, &EventsPane::showEvents);
    connect(&workspace.animator, &Animator::changed, this, &EventsPane::showAnimation);
    connect(&workspace.spotlight, &Spotlight::highlightChanged, this, [this] {
        std::ranges::for_each(
            views_, [this](EventView* view) { view->setHighlight(workspace_.spotlight.highlight()); });
    });
}

QList<QWidget*> EventsPane::shownFigures() const {
    QList<QWidget*> figures;
    for (QWidget* widget : QList{tabs_->currentWidget()} + tabs_->currentWidget()->findChildren<QWidget*>()) {
        if (dynamic_cast<Figure*>(widget)) {
            figures << widget;
        }
    }
    return figures;
}

EventStyle EventsPane::eventStyle() const {
    return style_->eventStyle();
}

QWidget* EventsPane::makeHiddenRow() {
    hidden_->setObjectName("hidden");
    hidden_->setToolTip(tr("Show the parents or the random field behind the simulated events. In real data "
                           "these cannot be seen."));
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

QWidget* EventsPane::makeDrawingTools(WindowEditor& map) {
    using Tool = WindowEditor::Tool;
    QToolButton* button =
        toolButton("draw", tr("Draw"), tr("Draw a new study area on the map, or change this one."));
    button->setMenu(new QMenu(button));
    auto* tools = new QActionGroup(button);
    tools->setExclusionPolicy(QActionGroup::ExclusionPolicy::ExclusiveOptional);
    const QString clicking =
        tr("Click each corner, and the first again to finish. Backspace takes one back.");
    for (const auto& [tool, name, text] :
         {std::tuple{Tool::Rectangle, tr("Rectangle"),
                     tr("Drag from corner to corner of the new study area.")},
          {Tool::Polygon, tr("Polygon"), clicking},
          {Tool::Hole, tr("Cut Hole"), clicking},
          {Tool::Vertices, tr("Move Vertices"),
           tr("Drag a vertex. Scroll to zoom in, and press Escape when you are done.")}}) {
        QAction* action = tools->addAction(button->menu()->addAction(name));
        action->setCheckable(true);
        connect(action, &QAction::toggled, this, [=, this, &map, tool = tool, text = text](bool on) {
            if (on || !tools->checkedAction()) {
                tabs_->setCurrentIndex(MapTab);
                map.findChild<Gestures*>()->setEnabled(!on);
                map.setTool(on ? tool : Tool::None);
                map.setHint(on ? text : QString());
                map.setFocus();
            }
        });
    }
    connect(&map, &WindowEditor::toolDone, this, [=] { tools->checkedAction()->setChecked(false); });
    return button;
}

QWidget* EventsPane::makeMapPage() {
    auto* map = named(addView<WindowEditor>(), "map");
    selection_->addTool(makeDrawingTools(*map));
    connect(map, &WindowEditor::windowDrawn, this, [this](const std::vector<Polygon>& polygons) {
        document_.revise([polygons](const Dataset& dataset) { return dataset.withWindow(polygons); });
    });
    connect(map, &WindowEditor::holeDrawn, this, [this](const Ring& hole) {
        document_.revise([hole](const Dataset& dataset) {
            return dataset.withWindow(cutOut(dataset.pattern().window(), hole));
        });
    });
    return stack(new QWidget, {map});
}

QWidget* EventsPane::makeTimePage() {
    auto* histogram = addView<TimeHistogram>();
    connect(histogram, &TimeHistogram::periodChosen, this, [this](const Interval& period) {
        document_.setInput("time-range", period.empty() ? "" : document_.dataset()->periodText(period));
    });
    QLabel* hint =
        noteLabel(tr("Drag across the histogram to set the period; double-click it for all times."));
    hint->setContentsMargins(8, 4, 8, 4);
    return stack(new QWidget, {hint, histogram, cumulative_, addView<SpaceMarkPlot>()});
}

QWidget* EventsPane::makeTablePage() {
    QToolBar* bar = keyboardToolBar();
    bar->addAction(tr("Export…"), this, &EventsPane::askToExportTable)
        ->setToolTip(tr("Save the selected events, or all, as CSV."));
    return stack(new QWidget, {bar, table_});
}

void EventsPane::askToExportTable() {
    const std::filesystem::path path = askWhereToSave(
        this, document_.selection() ? tr("Export the Selected Events") : tr("Export All Events"), "events",
        {".csv"});
    if (!path.empty()) {
        table_->exportTo(path);
    }
}

void EventsPane::showDataset() {
    const bool timed = !document_.dataset() || document_.dataset()->pattern().hasTimes();
    const bool onSphere = document_.dataset() && document_.dataset()->pattern().isOnSphere();
    if (tabs_->isTabVisible(GlobeTab) != onSphere) { // it takes the place of the cube
        tabs_->setTabVisible(GlobeTab, onSphere);
        tabs_->setTabVisible(CubeTab, !onSphere);
        tabs_->setTabVisible(BothTab, !onSphere);
        tabs_->setCurrentIndex(onSphere ? GlobeTab : MapTab);
    }
    // Real events open on their map, and a model's are best seen in space and time.
    if (std::exchange(wasEmpty_, !document_.dataset()) && !wasEmpty_ && !onSphere) {
        tabs_->setCurrentIndex(document_.dataset()->source.simulation ? CubeTab : MapTab);
    }
    if (!timed && tabs_->currentIndex() != TableTab && tabs_->currentIndex() != GlobeTab) {
        tabs_->setCurrentIndex(MapTab);
    }
    for (const int tab : {BothTab, TimeTab, CubeTab}) {
        tabs_->setTabEnabled(tab, timed);
        tabs_->setTabToolTip(tab, timed ? "" : tr("This pattern has no times."));
    }
    showEvents();
}

ShownEventsPtr EventsPane::shownEvents() {
    const std::shared_ptr<const Dataset> dataset = document_.dataset();
    const Pattern& pattern = dataset->pattern();
    const Simulation* simulation = dataset->source.simulation.get();
    const bool hasParents = simulation != nullptr && !simulation->realisation.parents.empty();
    // The field lies on the bounds and period that it was simulated in.
    const bool hasField = simulation != nullptr && !simulation->realisation.field.values.empty() &&
                          dataset->keepsSimulationFrame();
    hidden_->parentWidget()->setVisible(hasParents || hasField);
    sliceTime_->setVisible(hasField && pattern.hasTimes());
    hidden_->setText(tr("Show the parents"));

    const std::shared_ptr<const IntensityPicture>& picture = document_.guidance().picture();
    std::shared_ptr<const ShownIntensity> ground =
        picture ? std::make_shared<const ShownIntensity>(picture) : nullptr;
    if (hasField) {
        const double time = pattern.period().at(double(sliceTime_->value()) / sliceTime_->maximum());
        hidden_->setText(
            !pattern.hasTimes()
                ? tr("Show the field")
                : tr("Field at %1")
                      .arg(Scale{{}, qt(pattern.units().time), pattern.period(), pattern.units().calendar}
                               .describe(time)));
        hidden_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Field at %1").arg("0000-00-00")) + 30);
        ground = hidden_->isChecked() ? std::make_shared<const ShownIntensity>(simulation->realisation.field,
                                                                               pattern.window().bounds(),
                                                                               pattern.period(), time)
                                      : ground;
    }
    style_->setColoursByTime(pattern.hasTimes() && !ground);
    EventStyle style = style_->eventStyle();
    style.intensity = ground;
    style.families = hasParents && hidden_->isChecked() ? &simulation->realisation : nullptr;
    return std::make_shared<const ShownEvents>(std::shared_ptr<const Pattern>(dataset, &pattern),
                                               std::move(style));
}

void EventsPane::showEvents() {
    const ShownEventsPtr events = document_.dataset() ? shownEvents() : nullptr;
    const ShownEventsPtr timed = events && events->pattern().hasTimes() ? events : nullptr;
    for (EventView* view : views_) {
        const bool globe = dynamic_cast<GlobeView*>(view) != nullptr;
        const bool hidden =
            events && (events->pattern().isOnSphere() ? dynamic_cast<CubeView*>(view) != nullptr : globe);
        view->setEvents(hidden ? nullptr : globe || dynamic_cast<MapView*>(view) != nullptr ? events : timed);
    }
    cumulative_->setEvents(timed);
}

void EventsPane::showAnimation() {
    for (EventView* view : views_) {
        view->setSlab(workspace_.animator.slab());
        if (auto* cube = dynamic_cast<CubeView*>(view)) {
            cube->setSpin(workspace_.animator.spin());
        } else if (auto* globe = dynamic_cast<GlobeView*>(view)) {
            globe->setSpin(workspace_.animator.spin().value_or(0));
        }
    }
}

} // namespace stipple
