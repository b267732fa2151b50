#include "app/gui/events_pane.h"

#include "app/gui/document.h"
#include "views/events/cube_view.h"
#include "views/events/map_view.h"
#include "views/events/time_view.h"

#include <QBoxLayout>

namespace stipple {

EventsPane::EventsPane(Document& document, QWidget* parent) : QTabWidget(parent) {
    setObjectName("events");
    setAccessibleName(tr("Views of the events"));
    setDocumentMode(true);
    auto* cube = new CubeView;
    auto* map = new MapView;
    auto* histogram = new TimeHistogram;
    auto* cumulative = new CumulativeCount;
    auto* time = new QWidget;
    auto* column = new QVBoxLayout(time);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(histogram);
    column->addWidget(cumulative);
    addTab(cube, tr("Cube"));
    addTab(map, tr("Map"));
    addTab(time, tr("Time"));

    connect(&document, &Document::datasetChanged, this, [=, &document] {
        ShownEventsPtr events;
        if (const std::shared_ptr<const Dataset> dataset = document.dataset()) {
            events = std::make_shared<const ShownEvents>(
                std::shared_ptr<const Pattern>(dataset, &dataset->pattern()));
        }
        cube->setEvents(events);
        map->setEvents(events);
        histogram->setEvents(events);
        cumulative->setEvents(events);
    });
}

} // namespace stipple
