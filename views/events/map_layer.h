#pragma once

#include <QImage>
#include <QPainterPath>

#include <optional>
#include <span>

namespace stipple {

/// A picture that is drawn under the events, on the map and on the cube's floor alike.
struct MapLayer {
    /// Covers the window's bounds, with its first row at the lowest y.
    QImage image;
    /// Its pixels are cells with values. They keep their edges, and show only within the window.
    bool isField = false;
    /// Set if it holds for one moment, at whose height the cube shows it.
    std::optional<double> time = {};
};

/// From the lowest up. `bounds` is the window's on the screen, from the corner with the lowest x and y.
void paintLayers(QPainter& painter, std::span<const MapLayer> layers, const QRectF& bounds,
                 const QPainterPath& window);

/// Those that hold for the whole period as one opaque picture, or a null one if there are none.
QImage floorOf(std::span<const MapLayer> layers, const QColor& ground);

} // namespace stipple
