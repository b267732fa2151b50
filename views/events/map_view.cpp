#include "views/events/map_view.h"

#include <QMouseEvent>
#include <QPainterPath>

#include <cmath>

namespace stipple {

MapView::MapView(QWidget* parent) : PlotWidget(parent) {
    setAccessibleName(tr("Map of the events"));
    setStatusTip(tr("Scroll to zoom, drag to shift, double-click to reset."));
}

void MapView::setEvents(ShownEventsPtr events) {
    events_ = std::move(events);
    const Point centre = visible_.centre();
    zoomed_&& events_ && events_->x().range.contains(centre.x) && events_->y().range.contains(centre.y)
        ? dataChanged()
        : resetView();
}

void MapView::resetView() {
    zoomed_ = false;
    visible_ = events_ ? Box{events_->x().range, events_->y().range} : Box{};
    dataChanged();
}

std::optional<PlotWidget::Frame> MapView::frame(const Inks& inks) const {
    if (!events_) {
        return std::nullopt;
    }
    Frame frame{events_->x(), events_->y(), events_->keys(inks, true), true};
    frame.x.range = visible_.x;
    frame.y.range = visible_.y;
    return frame;
}

void MapView::paintData(QPainter& painter, const Inks& inks) const {
    QPainterPath region;
    forEachRing(events_->pattern().window().parts(), [&](const Ring& ring) {
        QPolygonF outline;
        for (const Point vertex : ring) {
            if (outline.empty() || (screenOf(vertex) - outline.back()).manhattanLength() > 0.7) {
                outline << screenOf(vertex);
            }
        }
        region.addPolygon(outline);
        region.closeSubpath();
    });
    painter.setBrush(inks.window);
    if (const ShownIntensity* intensity = events_->intensity()) {
        const Box& bounds = events_->pattern().window().bounds();
        const QPointF corner = toScreen(bounds.x.low, bounds.y.low);
        const QPointF size = toScreen(bounds.x.high, bounds.y.high) - corner;
        QBrush ground(intensity->image());
        ground.setTransform(QTransform(size.x() / intensity->image().width(), 0, 0,
                                       size.y() / intensity->image().height(), corner.x(), corner.y()));
        painter.setBrush(ground);
    }
    painter.setPen(inks.accent);
    painter.drawPath(region);

    const std::span<const Event> links = events_->links();
    painter.setPen(QPen(translucent(inks.above, 0.35), 0));
    for (std::size_t k = 1; k < links.size(); k += 2) {
        painter.drawLine(screenOf(links[k - 1].place), screenOf(links[k].place));
    }

    const std::span<const Event> events = events_->events();
    const double radius = (events_->intensity() ? 0.28 : 0.45) * events_->dotSize();
    const bool many = events.size() > 5000; // round dots would be slow, and too small to look round
    painter.setPen(QPen(translucent(inks.text, 0.45), 0.5));
    for (std::size_t k = 0; k < events.size(); ++k) {
        const QPointF at = screenOf(events[k].place);
        if (many) {
            painter.fillRect(QRect(at.toPoint() - QPoint(1, 1), QSize(2, 2)), events_->colourOf(k, inks));
        } else {
            painter.setBrush(events_->colourOf(k, inks));
            painter.drawEllipse(at, radius, radius);
        }
    }
    painter.setPen(inks.paper);
    painter.setBrush(inks.above);
    for (const Event& parent : events_->parents()) {
        painter.drawEllipse(screenOf(parent.place), radius + 1.5, radius + 1.5);
    }
}

std::optional<Readout> MapView::readoutAt(QPointF position) const {
    const std::span<const Event> events = events_->events();
    std::optional<std::size_t> nearest;
    double least = 12 * 12;
    for (std::size_t k = 0; k < events.size(); ++k) {
        const QPointF offset = screenOf(events[k].place) - position;
        if (const double squared = QPointF::dotProduct(offset, offset); squared <= least) {
            least = squared;
            nearest = k;
        }
    }
    return nearest ? std::optional(Readout{screenOf(events[*nearest].place), events_->describe(*nearest)})
                   : std::nullopt;
}

void MapView::mousePressEvent(QMouseEvent* event) {
    dragFrom_ = event->position();
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
    if (events_ && event->buttons() != Qt::NoButton) {
        const QPointF shift = toData(std::exchange(dragFrom_, event->position())) - toData(event->position());
        visible_ = {{visible_.x.low + shift.x(), visible_.x.high + shift.x()},
                    {visible_.y.low + shift.y(), visible_.y.high + shift.y()}};
        dataChanged();
    }
    PlotWidget::mouseMoveEvent(event);
}

void MapView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    resetView();
}

void MapView::wheelEvent(QWheelEvent* event) {
    if (!events_) {
        return;
    }
    const double shown = visible_.x.length() / events_->x().range.length();
    const double factor = std::clamp(shown * std::pow(1.002, -event->angleDelta().y()), 1e-3, 4.0) / shown;
    const auto zoomed = [&](Interval range, double fixed) {
        return Interval{fixed + factor * (range.low - fixed), fixed + factor * (range.high - fixed)};
    };
    const QPointF fixed = toData(event->position());
    zoomed_ = true;
    visible_ = {zoomed(visible_.x, fixed.x()), zoomed(visible_.y, fixed.y())};
    dataChanged();
}

} // namespace stipple
