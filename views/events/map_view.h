#pragma once

#include "views/events/scatter_view.h"

namespace stipple {

/// The window and the events from above, to be zoomed and shifted.
class MapView : public ScatterView {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);

    void resetView();
    /// What part is in view, as text to keep.
    QString camera() const;
    void setCamera(const QString& camera);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    /// A zoomed view stays where it is if it still shows part of them.
    void eventsChanged() override;
    QPointF positionOf(const Event& event) const override { return screenOf(event.place); }
    void paintGround(QPainter& painter, const Inks& inks) const override;
    void paintMarks(QPainter& painter, const Inks& inks) const override;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

    QPointF screenOf(Point place) const { return toScreen(place.x, place.y); }

private:
    Box visible_;
    bool zoomed_ = false;
    QPointF dragFrom_;
};

} // namespace stipple
