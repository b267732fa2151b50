#include "views/events/window_editor.h"

#include <QMouseEvent>

namespace stipple {
namespace {

constexpr double grip = 8;

} // namespace

WindowEditor::WindowEditor(QWidget* parent) : MapView(parent) {
    setFocusPolicy(Qt::ClickFocus);
}

void WindowEditor::setTool(Tool tool) {
    tool_ = tool;
    drawn_.clear();
    held_.reset();
    setCursor(tool == Tool::None ? Qt::ArrowCursor : Qt::CrossCursor);
    update();
}

bool WindowEditor::uses(const QMouseEvent* event) const {
    return tool_ != Tool::None && events() != nullptr &&
           (event->button() == Qt::LeftButton ||
            (event->button() == Qt::NoButton && (event->buttons() & ~Qt::LeftButton) == 0));
}

std::optional<WindowEditor::Corner> WindowEditor::cornerNear(QPointF position) const {
    std::optional<Corner> nearest;
    double least = grip * grip;
    forEachRing(events()->pattern().window().parts(), [&](const Ring& ring) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
            const QPointF offset = screenOf(ring[k]) - position;
            if (const double squared = QPointF::dotProduct(offset, offset); squared < least) {
                least = squared;
                nearest = {ring[(k + ring.size() - 1) % ring.size()], ring[k], ring[(k + 1) % ring.size()]};
            }
        }
    });
    return nearest;
}

Ring WindowEditor::rectangle() const {
    const Point from = drawn_.front();
    const Point to = placeAt(hand_);
    return {from, {to.x, from.y}, to, {from.x, to.y}};
}

void WindowEditor::finishRing() {
    if (drawn_.size() < 3) {
        return;
    }
    const Ring ring = std::exchange(drawn_, {});
    if (tool_ == Tool::Hole) {
        emit holeDrawn(ring);
    } else {
        emit windowDrawn({{ring, {}}});
    }
    emit toolDone();
}

void WindowEditor::mousePressEvent(QMouseEvent* event) {
    if (!uses(event)) {
        MapView::mousePressEvent(event);
        return;
    }
    hand_ = event->position();
    const auto isAt = [&](Point vertex) { return QLineF(screenOf(vertex), hand_).length() < grip; };
    if (tool_ == Tool::Vertices) {
        held_ = cornerNear(hand_);
    } else if (drawn_.size() >= 3 && isAt(drawn_.front())) {
        finishRing();
    } else if (drawn_.empty() || !isAt(drawn_.back())) {
        drawn_.push_back(placeAt(hand_));
    }
    update();
}

void WindowEditor::mouseMoveEvent(QMouseEvent* event) {
    hand_ = event->position();
    uses(event) ? update() : MapView::mouseMoveEvent(event);
}

void WindowEditor::mouseReleaseEvent(QMouseEvent* event) {
    if (!uses(event)) {
        return;
    }
    hand_ = event->position();
    if (tool_ == Tool::Rectangle && !drawn_.empty()) {
        const QPointF diagonal = screenOf(drawn_.front()) - hand_;
        drawn_ = std::min(std::abs(diagonal.x()), std::abs(diagonal.y())) > 3 ? rectangle() : Ring();
        finishRing();
    } else if (const std::optional<Corner> corner = std::exchange(held_, {})) {
        std::vector<Polygon> parts = events()->pattern().window().parts();
        forEachRing(parts, [&](Ring& ring) { std::ranges::replace(ring, corner->at, placeAt(hand_)); });
        emit windowDrawn(parts);
    }
    update();
}

void WindowEditor::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!uses(event)) {
        MapView::mouseDoubleClickEvent(event);
    } else if (tool_ == Tool::Polygon || tool_ == Tool::Hole) {
        finishRing();
    }
}

void WindowEditor::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && tool_ != Tool::None) {
        emit toolDone();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        finishRing();
    } else if (event->key() == Qt::Key_Backspace && !drawn_.empty()) {
        drawn_.pop_back();
        update();
    } else {
        MapView::keyPressEvent(event);
    }
}

std::optional<Readout> WindowEditor::readoutAt(QPointF position) const {
    return tool_ == Tool::None ? MapView::readoutAt(position) : std::nullopt;
}

void WindowEditor::paintHandles(QPainter& painter) const {
    // A coastline's handles would hide it, so they wait for the user to zoom in. The nearest always shows.
    QList<QRectF> handles;
    forEachRing(events()->pattern().window().parts(), [&](const Ring& ring) {
        for (std::size_t k = 0; k < ring.size() && handles.size() <= 200; ++k) {
            if (plotRect().contains(screenOf(ring[k]))) {
                handles << QRectF(screenOf(ring[k]) - QPointF(2.5, 2.5), QSizeF(5, 5));
            }
        }
    });
    if (handles.size() <= 200) {
        painter.drawRects(handles);
    }
    if (const std::optional<Corner> near = held_ ? std::nullopt : cornerNear(hand_)) {
        painter.drawEllipse(screenOf(near->at), 5, 5);
    }
}

void WindowEditor::paintOverlay(QPainter& painter, const Inks& inks) const {
    MapView::paintOverlay(painter, inks);
    painter.setPen(QPen(inks.above, 1.5));
    painter.setBrush(inks.paper);
    if (tool_ == Tool::Vertices) {
        paintHandles(painter);
    }
    if (held_) {
        painter.drawPolyline(QPolygonF{{screenOf(held_->before), hand_, screenOf(held_->after)}});
    }
    if (drawn_.empty()) {
        return;
    }
    QPolygonF outline;
    for (const Point vertex : tool_ == Tool::Rectangle ? rectangle() : drawn_) {
        outline << screenOf(vertex);
    }
    painter.drawEllipse(outline.front(), 4, 4);
    painter.setBrush(translucent(inks.above, 0.12));
    painter.drawPolygon(tool_ == Tool::Rectangle ? outline : outline << hand_);
}

} // namespace stipple
