#include "views/events/map_view.h"

#include "views/figure/text.h"

#include <QMouseEvent>
#include <QPainterPath>

#include <cmath>

namespace stipple {

MapView::MapView(QWidget* parent) : ScatterView(parent) {
    setAccessibleName(tr("Map of the events"));
    setStatusTip(tr("Scroll to zoom, drag to shift, double-click to reset."));
}

void MapView::eventsChanged() {
    const Point centre = visible_.centre();
    const bool stays = zoomed_ && events() != nullptr && events()->x().range.contains(centre.x) &&
                       events()->y().range.contains(centre.y);
    stays ? dataChanged() : resetView();
}

QString MapView::camera() const {
    return zoomed_ ? numbersText({visible_.x.low, visible_.y.low, visible_.x.high, visible_.y.high})
                   : QString();
}

void MapView::setCamera(const QString& camera) {
    const std::vector<double> numbers = numbersIn(camera);
    if (numbers.size() == 4 && numbers[0] < numbers[2] && numbers[1] < numbers[3]) {
        visible_ = {{numbers[0], numbers[2]}, {numbers[1], numbers[3]}};
        zoomed_ = true;
        eventsChanged();
    }
}

void MapView::resetView() {
    zoomed_ = false;
    visible_ = events() ? Box{events()->x().range, events()->y().range} : Box{};
    dataChanged();
}

std::optional<PlotWidget::Frame> MapView::frame(const Inks& inks) const {
    if (!events()) {
        return std::nullopt;
    }
    Frame frame{events()->x(), events()->y(), events()->keys(inks, true), true};
    frame.x.range = visible_.x;
    frame.y.range = visible_.y;
    return frame;
}

void MapView::paintGround(QPainter& painter, const Inks& inks) const {
    if (paintsSvg(painter) && !events()->layers().empty()) {
        QImage ground(3 * plotRect().size().toSize(), QImage::Format_ARGB32_Premultiplied);
        ground.fill(Qt::transparent);
        QPainter pixels(&ground);
        pixels.setRenderHint(QPainter::Antialiasing);
        pixels.scale(3, 3);
        pixels.translate(-plotRect().topLeft());
        paintGround(pixels, inks);
        pixels.end();
        painter.drawImage(plotRect(), ground);
        return;
    }
    QPainterPath region;
    forEachRing(events()->pattern().window().parts(), [&](const Ring& ring) {
        QPolygonF outline;
        for (const Point vertex : ring) {
            if (outline.empty() || (screenOf(vertex) - outline.back()).manhattanLength() > 0.7) {
                outline << screenOf(vertex);
            }
        }
        region.addPolygon(outline);
        region.closeSubpath();
    });
    const Box& bounds = events()->pattern().window().bounds();
    paintLayers(painter, events()->layers(),
                {toScreen(bounds.x.low, bounds.y.low), toScreen(bounds.x.high, bounds.y.high)}, region);
    painter.setBrush(events()->layers().empty() ? QBrush(inks.window) : QBrush());
    painter.setPen(inks.accent);
    painter.drawPath(region);

    const std::span<const Event> links = events()->links();
    painter.setPen(QPen(translucent(inks.above, 0.35), 0));
    for (std::size_t k = 1; k < links.size() && !slab(); k += 2) {
        painter.drawLine(screenOf(links[k - 1].place), screenOf(links[k].place));
    }
}

void MapView::paintMarks(QPainter& painter, const Inks& inks) const {
    painter.setPen(inks.paper);
    painter.setBrush(inks.above);
    for (const Event& parent : slab() ? std::span<const Event>() : events()->parents()) {
        painter.drawEllipse(screenOf(parent.place), dotRadius() + 1.5, dotRadius() + 1.5);
    }
    if (const std::optional<ShellAbout>& about = highlight().shell) {
        const double pixels = plotRect().width() / visible_.x.length();
        QPainterPath ring;
        for (const double radius : {about->shell.distances.low, about->shell.distances.high}) {
            ring.addEllipse(screenOf(about->centre.place), radius * pixels, radius * pixels);
        }
        painter.setPen(inks.band);
        painter.setBrush(translucent(inks.band, 0.15));
        painter.drawPath(ring);
        for (const auto& [chords, pen] :
             {std::pair{&about->inside, QPen(inks.text, 1.2)}, {&about->outside, QPen(inks.above, 3)}}) {
            painter.setPen(pen);
            std::ranges::for_each(*chords, [&](const Segment& chord) {
                painter.drawLine(screenOf(chord.from), screenOf(chord.to));
            });
        }
    }
}

void MapView::mousePressEvent(QMouseEvent* event) {
    dragFrom_ = event->position();
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
    if (events() != nullptr && event->buttons() != Qt::NoButton) {
        const QPointF shift = toData(std::exchange(dragFrom_, event->position())) - toData(event->position());
        visible_ = {{visible_.x.low + shift.x(), visible_.x.high + shift.x()},
                    {visible_.y.low + shift.y(), visible_.y.high + shift.y()}};
        zoomed_ = true;
        dataChanged();
    }
    PlotWidget::mouseMoveEvent(event);
}

void MapView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    resetView();
}

void MapView::wheelEvent(QWheelEvent* event) {
    if (!events()) {
        return;
    }
    const double shown = visible_.x.length() / events()->x().range.length();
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
