#pragma once

#include "core/geometry/sphere.h"
#include "core/geometry/window.h"
#include "views/map/map_layer.h"

#include <QPainterPath>

namespace stipple {

/// A rectangle that shows part of a pattern's plane, or of the globe, and paints the layers of a map in it.
class MapCanvas {
public:
    /// With a horizon, places are in degrees, and `visible` is a part of the globe's disc of radius 1.
    MapCanvas(const QRectF& plot, const Box& visible, const std::optional<Horizon>& globe = {});

    const QRectF& plot() const { return plot_; }
    /// The far side of the globe is pressed to its rim.
    QPointF toScreen(Point place) const;
    /// Whether it is within the rectangle, and not too near the rim of the globe to read.
    bool shows(Point place) const;
    /// Its size in the pattern's units, or on the globe in degrees.
    double pixel() const;

    /// Paints the layers without their labels, and the window over them. The window may be null, as for the
    /// whole sphere.
    void paint(QPainter& painter, std::span<const MapLayer> layers, const Window* window,
               const Inks& inks) const;

private:
    QPointF fromPlane(Point point) const;
    bool mayShow(const Drawing::Path& path) const;
    QPolygonF outlineOf(std::span<const Point> vertices) const;
    QPainterPath pathOf(const Window& window) const;
    void paintLayer(QPainter& painter, const MapLayer& layer, const QPainterPath& window,
                    const Inks& inks) const;
    void fill(QPainter& painter, const Drawing& drawing, const QColor& colour) const;
    void stroke(QPainter& painter, const Drawing& drawing, const QColor& colour, double width) const;
    void paintPicture(QPainter& painter, const MapLayer::Picture& picture, const QPainterPath* within) const;
    QImage onGlobe(const MapLayer::Picture& picture, double scale) const;

    QRectF plot_;
    Box visible_;
    std::optional<Horizon> globe_;
    double pixelsPerUnit_;
};

} // namespace stipple
