#pragma once

#include <QRectF>
#include <QVector3D>

#include <optional>
#include <vector>

namespace stipple {

/// A parallel view of a box about the origin, with its z axis upright.
class Orbit {
public:
    /// In degrees: anticlockwise from the x axis, and above the floor.
    Orbit(double azimuth, double elevation) : azimuth_(azimuth), elevation_(elevation) {}

    void turn(double azimuth, double elevation);
    /// Turns the view by this many degrees from its own position, at a scale that suits the whole turn. An
    /// empty value ends the spin.
    void setSpin(std::optional<double> degrees) { spin_ = degrees; }
    const std::optional<double>& spin() const { return spin_; }
    /// Azimuth, elevation, zoom and pan.
    std::vector<double> pose() const { return {azimuth_, elevation_, zoom_, pan_.x(), pan_.y()}; }
    /// Anything but such a list is ignored.
    void setPose(const std::vector<double>& pose);
    void zoom(double factor);
    void pan(QPointF pixels) { pan_ += pixels; }

    /// Scales the view so that, before zoom and pan, a box of this size just fills the rectangle.
    void fit(QVector3D size, const QRectF& rect);

    QVector3D towardsViewer() const;
    QVector3D right() const;
    QVector3D up() const { return QVector3D::crossProduct(towardsViewer(), right()); }
    double pixelsPerUnit() const { return pixelsPerUnit_; }

    QPointF project(QVector3D point) const {
        return origin_ +
               QPointF(QVector3D::dotProduct(point, across_), -QVector3D::dotProduct(point, upwards_));
    }

private:
    double azimuth_;
    double elevation_;
    std::optional<double> spin_;
    double zoom_ = 1;
    QPointF pan_;
    double pixelsPerUnit_ = 1;
    QPointF origin_;
    QVector3D across_;
    QVector3D upwards_;
};

} // namespace stipple
