#include "views/events/map_layer.h"

#include <QPainter>

namespace stipple {

void paintLayers(QPainter& painter, std::span<const MapLayer> layers, const QRectF& bounds,
                 const QPainterPath& window) {
    for (const MapLayer& layer : layers) {
        QBrush brush(layer.image);
        brush.setTransform(QTransform(bounds.width() / layer.image.width(), 0, 0,
                                      bounds.height() / layer.image.height(), bounds.x(), bounds.y()));
        painter.setRenderHint(QPainter::SmoothPixmapTransform, !layer.isField);
        if (layer.isField) {
            painter.fillPath(window, brush);
        } else {
            painter.fillRect(bounds.normalized().adjusted(1, 1, -1, -1), brush);
        }
    }
    painter.setRenderHint(QPainter::SmoothPixmapTransform, false);
}

QImage floorOf(std::span<const MapLayer> layers, const QColor& ground) {
    QImage floor;
    for (const MapLayer& layer : layers) {
        if (layer.time) {
            continue;
        }
        if (floor.isNull() || !layer.image.hasAlphaChannel()) { // an opaque one hides those below
            floor = QImage(layer.image.size(), QImage::Format_RGB32);
            floor.fill(ground);
        }
        QPainter(&floor).drawImage(floor.rect(), layer.image);
    }
    return floor;
}

} // namespace stipple
