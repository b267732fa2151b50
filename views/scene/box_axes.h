#pragma once

#include "views/figure/keys.h"
#include "views/scene/orbit.h"

#include <array>

namespace stipple {

/// Three scales along the edges of a box about the origin.
struct BoxFrame {
    std::array<Scale, 3> scales;
    QVector3D size{1, 1, 1};
    Keys keys = {};

    QVector3D toWorld(double x, double y, double z) const {
        return size * QVector3D(float(scales[0].range.share(x) - 0.5), float(scales[1].range.share(y) - 0.5),
                                float(scales[2].range.share(z) - 0.5));
    }
};

/// A box's axes as one view sees them: grid lines on the far walls, and upright labels along the near edges
/// that never overlap.
class BoxAxes {
public:
    BoxAxes(const BoxFrame& frame, const Orbit& orbit, const QFont& font, const QRectF& figure);

    /// The ends of each line, one line after another.
    const std::vector<QVector3D>& gridLines() const { return gridLines_; }

    struct Label {
        QRectF rect;
        QString text;
    };
    const std::vector<Label>& labels() const { return labels_; }

    void paint(QPainter& painter, const Inks& inks) const;

private:
    /// The edge through `corner` along the axis, with ticks that point `outwards`.
    void addAxis(const BoxFrame& frame, const Orbit& orbit, int axis, QVector3D corner, QVector3D outwards);
    void addGridLines(int axis, float position);
    bool place(const QString& text, QRectF rect);

    QFontMetricsF metrics_;
    QRectF figure_;
    QVector3D far_;
    std::vector<QVector3D> gridLines_;
    std::vector<QLineF> strokes_;
    std::vector<Label> labels_;
    std::optional<Label> uprightTitle_;
};

} // namespace stipple
