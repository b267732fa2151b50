#pragma once

#include "views/events/map_view.h"

namespace stipple {

/// A map on which the window can be drawn and changed. The right button still shifts it.
class WindowEditor : public MapView {
    Q_OBJECT

public:
    enum class Tool { None, Rectangle, Polygon, Hole, Vertices };

    explicit WindowEditor(QWidget* parent = nullptr);

    /// Drops what was half drawn.
    void setTool(Tool tool);

signals:
    void windowDrawn(const std::vector<stipple::Polygon>& polygons);
    void holeDrawn(const stipple::Ring& ring);
    /// A shape is complete, or the user pressed Escape.
    void toolDone();

protected:
    void paintOverlay(QPainter& painter, const Inks& inks) const override;
    std::optional<Readout> readoutAt(QPointF position) const override;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// A vertex of the window with its two neighbours.
    struct Corner {
        Point before;
        Point at;
        Point after;
    };

    Point placeAt(QPointF position) const { return {toData(position).x(), toData(position).y()}; }
    bool uses(const QMouseEvent* event) const;
    std::optional<Corner> cornerNear(QPointF position) const;
    Ring rectangle() const;
    void finishRing();
    void paintHandles(QPainter& painter) const;

    Tool tool_ = Tool::None;
    Ring drawn_;
    std::optional<Corner> held_;
    QPointF hand_;
};

} // namespace stipple
