#include "views/events/slab_strip.h"

#include <QMouseEvent>

namespace stipple {
namespace {

constexpr double margin = 8;
constexpr double reach = 4;

} // namespace

SlabStrip::SlabStrip(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Time slab"));
    setToolTip(tr("Drag the slab through time, or one of its ends to change its width."));
    setStatusTip(tr("Left and Right move the slab; Up and Down change its width."));
    setFixedHeight(2 * fontMetrics().height());
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
}

void SlabStrip::setPattern(std::shared_ptr<const Pattern> pattern) {
    pattern_ = std::move(pattern);
    update();
}

void SlabStrip::setSlab(Interval times, bool shown) {
    slab_ = times;
    shown_ = shown;
    update();
}

double SlabStrip::xOf(double time) const {
    return margin + pattern_->period().share(time) * (width() - 2 * margin);
}

double SlabStrip::timeAt(double x) const {
    return pattern_->period().at((x - margin) / (width() - 2 * margin));
}

SlabStrip::Grip SlabStrip::gripAt(double x) const {
    // A narrow slab's ends are gripped from outside, so that its body can still be dragged.
    const double inside = std::min(reach, (xOf(slab_.high) - xOf(slab_.low)) / 4);
    if (!shown_ || slab_.length() == 0) {
        return Grip::Body;
    }
    return Interval{-reach, inside}.contains(x - xOf(slab_.low))    ? Grip::Start
           : Interval{-inside, reach}.contains(x - xOf(slab_.high)) ? Grip::End
                                                                    : Grip::Body;
}

void SlabStrip::paintEvent(QPaintEvent* /*event*/) {
    if (!pattern_) {
        return;
    }
    const Inks inks(palette());
    QPainter painter(this);
    const QRectF track(margin, 3, width() - 2 * margin, height() - 4);
    painter.fillRect(track, inks.paper);
    const std::span<const Event> events = pattern_->events();
    const Interval period = pattern_->period();
    const double steps = pattern_->timeStep() > 0
                             ? std::max(std::round(period.length() / pattern_->timeStep()), 1.0)
                             : HUGE_VAL;
    std::vector<double> counts(
        std::size_t(std::min({track.width() / 4, steps, 2 * std::sqrt(double(events.size())) + 1})));
    for (std::size_t k = 0, before = 0; k < counts.size(); ++k) {
        const auto upTo =
            std::size_t(std::ranges::upper_bound(events, period.at(double(k + 1) / double(counts.size())), {},
                                                 &Event::time) -
                        events.begin());
        counts[k] = double(upTo - std::exchange(before, upTo));
    }
    const double bar = track.width() / double(counts.size());
    const double most = std::max(rangeOf(counts).high, 1.0);
    for (std::size_t k = 0; k < counts.size(); ++k) {
        painter.fillRect(QRectF(track.left() + double(k) * bar, track.bottom(), bar,
                                -0.9 * track.height() * counts[k] / most),
                         blend(inks.paper, inks.accent, 0.55));
    }
    painter.setPen(hasFocus() ? inks.accent : inks.leftOut);
    painter.drawRect(track);
    if (shown_) {
        painter.setPen(QPen(inks.above, 2));
        painter.setBrush(translucent(inks.above, 0.22));
        painter.drawRect(QRectF(QPointF(std::max(xOf(slab_.low), 1.0), track.top()),
                                QPointF(xOf(slab_.high), track.bottom())));
    }
}

void SlabStrip::mousePressEvent(QMouseEvent* event) {
    const double time = timeAt(event->position().x());
    grip_ = gripAt(event->position().x());
    offset_ = shown_ && slab_.contains(time) ? slab_.high - time : slab_.length() / 2;
    mouseMoveEvent(event);
}

void SlabStrip::mouseMoveEvent(QMouseEvent* event) {
    const double time = timeAt(event->position().x());
    const double least = pattern_->period().length() / 500;
    if (event->buttons() == Qt::NoButton) {
        setCursor(gripAt(event->position().x()) == Grip::Body ? Qt::PointingHandCursor : Qt::SizeHorCursor);
    } else if (grip_ == Grip::Body) {
        emit slabMoved({time + offset_ - slab_.length(), time + offset_});
    } else if (grip_ == Grip::Start) {
        emit slabMoved({std::min(time, slab_.high - least), slab_.high});
    } else {
        emit slabMoved({slab_.low, std::clamp(time, slab_.low + least,
                                              std::max(pattern_->period().high, slab_.low + least))});
    }
}

void SlabStrip::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        const double shift = (key == Qt::Key_Left ? -0.01 : 0.01) * pattern_->period().length();
        emit slabMoved({slab_.low + shift, slab_.high + shift});
    } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
        emit slabMoved({slab_.high - slab_.length() * (key == Qt::Key_Up ? 1.25 : 0.8), slab_.high});
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace stipple
