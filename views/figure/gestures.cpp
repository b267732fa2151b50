#include "views/figure/gestures.h"

#include "views/figure/colours.h"

#include <QMouseEvent>
#include <QPainter>

namespace stipple {

Gestures::Gestures(QWidget& view) : QWidget(&view) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    view.installEventFilter(this);
}

void Gestures::setTool(Tool tool) {
    tool_ = tool;
    parentWidget()->setCursor(tool == Tool::None ? Qt::ArrowCursor : Qt::CrossCursor);
}

QPolygonF Gestures::region() const {
    return tool_ == Tool::Box ? QPolygonF(QRectF(trail_.front(), trail_.back()).normalized()) : trail_;
}

void Gestures::release(const QMouseEvent& event) {
    trail_ << event.position();
    const QSizeF travel = trail_.boundingRect().size();
    const QPolygonF drawn = region();
    const bool adding = event.modifiers().testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier);
    trail_.clear();
    update();
    if (travel.width() + travel.height() <= 4) {
        emit clicked(event.position(), adding);
    } else if (tool_ != Tool::None) {
        emit regionDrawn(drawn, adding);
    }
}

bool Gestures::eventFilter(QObject* /*watched*/, QEvent* event) {
    const auto* mouse = dynamic_cast<QMouseEvent*>(event);
    const bool drawing = tool_ != Tool::None && isEnabled();
    if (event->type() == QEvent::Leave) {
        emit left();
    } else if (mouse == nullptr || !isEnabled()) {
        return false;
    } else if (event->type() == QEvent::MouseButtonPress && mouse->button() == Qt::LeftButton) {
        trail_ = {mouse->position()};
        setGeometry(parentWidget()->rect());
        return drawing;
    } else if (event->type() == QEvent::MouseMove && mouse->buttons() == Qt::NoButton) {
        emit pointed(mouse->position());
    } else if (event->type() == QEvent::MouseMove && !trail_.empty()) {
        trail_ << mouse->position();
        update();
        return drawing;
    } else if (event->type() == QEvent::MouseButtonRelease && mouse->button() == Qt::LeftButton &&
               !trail_.empty()) {
        release(*mouse);
        return drawing;
    }
    return false;
}

void Gestures::paintEvent(QPaintEvent* /*event*/) {
    if (tool_ != Tool::None && trail_.size() > 1) {
        const Inks inks(palette());
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(inks.selected);
        painter.setBrush(translucent(inks.selected, 0.1));
        painter.drawPolygon(region(), Qt::WindingFill);
    }
}

} // namespace stipple
