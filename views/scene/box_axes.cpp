#include "views/scene/box_axes.h"

#include <cmath>

namespace stipple {
namespace {

QPointF unit(QPointF vector) {
    return vector / std::max(std::hypot(vector.x(), vector.y()), 1e-9);
}

/// How far a rectangle reaches from its centre in a direction.
double reachOf(const QRectF& rect, QPointF direction) {
    return (std::abs(direction.x()) * rect.width() + std::abs(direction.y()) * rect.height()) / 2;
}

QVector3D with(QVector3D point, int axis, float value) {
    point[axis] = value;
    return point;
}

} // namespace

BoxAxes::BoxAxes(const BoxFrame& frame, const Orbit& orbit, const QFont& font, const QRectF& figure)
    : metrics_(font), figure_(figure) {
    for (int axis = 0; axis < 3; ++axis) {
        far_[axis] = frame.size[axis] * (orbit.towardsViewer()[axis] >= 0 ? -0.5F : 0.5F);
    }
    const float floor = -frame.size.z() / 2;
    // From above the floor's near edges are on the outline, and from below its far ones.
    const QVector3D outer = with(far_.z() < 0 ? -far_ : far_, 2, floor);
    QVector3D left = with(outer, 0, -outer.x());
    if (const QVector3D other = with(outer, 1, -outer.y());
        orbit.project(other).x() < orbit.project(left).x()) {
        left = other;
    }
    addAxis(frame, orbit, 2, left, -orbit.right());
    addAxis(frame, orbit, 0, outer, {0, outer.y(), 0});
    addAxis(frame, orbit, 1, outer, {outer.x(), 0, 0});
}

void BoxAxes::addGridLines(int axis, float position) {
    const QVector3D start = with(far_, axis, position);
    for (const int other : {(axis + 1) % 3, (axis + 2) % 3}) {
        gridLines_.insert(gridLines_.end(), {start, with(start, other, -far_[other])});
    }
}

bool BoxAxes::place(const QString& text, QRectF rect) {
    const QRectF spaced = rect.adjusted(-3, 1, 3, -1);
    if (!figure_.contains(rect) || std::any_of(labels_.begin(), labels_.end(), [&](const Label& label) {
            return label.rect.intersects(spaced);
        })) {
        return false;
    }
    labels_.push_back({rect, text});
    return true;
}

void BoxAxes::addAxis(const BoxFrame& frame, const Orbit& orbit, int axis, QVector3D corner,
                      QVector3D outwards) {
    const Scale& scale = frame.scales[axis];
    const float half = frame.size[axis] / 2;
    addGridLines(axis, -half);
    addGridLines(axis, half);
    const QLineF edge(orbit.project(with(corner, axis, -half)), orbit.project(with(corner, axis, half)));
    if (edge.length() < 24) {
        return; // seen end on
    }
    strokes_.push_back(edge);
    const QPointF along = unit(edge.p2() - edge.p1());
    QPointF normal(-along.y(), along.x());
    normal *= QPointF::dotProduct(normal, edge.center() - orbit.project({})) < 0 ? -1 : 1;
    QPointF tickDirection = unit(orbit.project(corner + outwards) - orbit.project(corner));
    if (QPointF::dotProduct(tickDirection, normal) < 0.3) {
        tickDirection = normal;
    }

    // Neighbours are clear of each other once they are a width apart across or a height apart down.
    double widest = 0;
    for (const Tick& tick : scale.ticks(5)) {
        widest = std::max(widest, metrics_.horizontalAdvance(tick.label));
    }
    const double spacing =
        std::min((widest + 10) / std::abs(along.x()), (metrics_.height() + 2) / std::abs(along.y()));
    double depth = 0;
    for (const Tick& tick : scale.ticks(std::min(edge.length() / std::max(spacing, 30.0), 8.0))) {
        const double share = scale.range.share(tick.value);
        addGridLines(axis, float(2 * share - 1) * half);
        const QPointF tip = edge.pointAt(share) + 5 * tickDirection;
        strokes_.emplace_back(edge.pointAt(share), tip);
        QRectF rect = textRect(metrics_, tick.label);
        rect.moveCenter(tip + (2 + reachOf(rect, normal)) * normal);
        place(tick.label, rect);
        depth = std::max(depth, 7 + 2 * reachOf(rect, normal));
    }

    QRectF title = textRect(metrics_, scale.title());
    if (axis == 2) {
        title = title.transposed();
        title.moveCenter(edge.center() + (depth + 5 + title.width() / 2) * normal);
        uprightTitle_ = {title, scale.title()};
        return;
    }
    title.moveCenter(edge.center() + (depth + 2 + reachOf(title, normal)) * normal);
    title.moveLeft(std::max(std::min(title.left(), figure_.right() - title.width() - 2), figure_.left() + 2));
    for (int tries = 0; tries < 20 && !place(scale.title(), title); ++tries) {
        title.translate(0, 4);
    }
}

void BoxAxes::paint(QPainter& painter, const Inks& inks) const {
    painter.setPen(inks.axis);
    painter.drawLines(strokes_.data(), int(strokes_.size()));
    painter.setPen(inks.text);
    for (const Label& label : labels_) {
        painter.drawText(label.rect, Qt::AlignCenter | Qt::TextDontClip, label.text);
    }
    if (uprightTitle_) {
        const QPointF centre = uprightTitle_->rect.center();
        paintUpwards(painter, centre, uprightTitle_->text, figure_.height());
    }
}

} // namespace stipple
