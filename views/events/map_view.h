#pragma once

#include "views/events/scatter_view.h"
#include "views/map/hexagon_counts.h"
#include "views/map/map_canvas.h"

namespace stipple {

/// The window and the events from above, to be zoomed and shifted.
class MapView : public ScatterView {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);

    void resetView();
    void zoomTo(Point centre, double radius) override;
    /// What part is in view, as text to keep.
    QString camera() const;
    void setCamera(const QString& camera);
    /// With hexagons, returns all the events of the hexagon at that position.
    Ranks eventsAt(QPointF position) const override;

signals:
    /// This part of the plane now fills so many of the screen's pixels.
    void viewed(const stipple::Box& box, QSize pixels);

protected:
    std::optional<Frame> frame(const Inks& inks) const override;
    void fitted(Frame& frame, QSizeF plot) override;
    void groundChanged() override { dataChanged(); }
    void paintLabels(QPainter& painter, const Inks& inks) const override;
    void paintMargins(QPainter& painter, const Inks& inks) const override;
    bool hidesDots() const override { return events()->inHexagons() && !slab(); }
    std::optional<Readout> readoutAt(QPointF position) const override;
    /// A zoomed view stays where it is if it still shows some of the events.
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
    MapCanvas canvas() const { return {plotRect(), {shownFrame().x.range, shownFrame().y.range}}; }
    /// Some forty of them span the view.
    const HexagonCounts& hexagons() const;
    Keys hexagonKeys(const Inks& inks) const;
    void paintHexagons(QPainter& painter) const;
    void tellPlace(QPointF position);

    mutable std::optional<HexagonCounts> hexagons_;
    Box visible_;
    bool zoomed_ = false;
    QPointF dragFrom_;
};

} // namespace stipple
