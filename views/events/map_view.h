#pragma once

#include "views/events/shown_events.h"
#include "views/figure/plot_widget.h"

namespace stipple {

/// The window and the events from above, to be zoomed and shifted.
class MapView : public PlotWidget {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);

    /// A zoomed view stays where it is if it still shows part of them.
    void setEvents(ShownEventsPtr events);
    void resetView();

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void paintData(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

    QPointF screenOf(Point place) const { return toScreen(place.x, place.y); }
    const ShownEvents* events() const { return events_.get(); }

private:
    ShownEventsPtr events_;
    Box visible_;
    bool zoomed_ = false;
    QPointF dragFrom_;
};

} // namespace stipple
