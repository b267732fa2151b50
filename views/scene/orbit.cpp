#include "views/scene/orbit.h"

#include <QtMath>

#include <algorithm>
#include <utility>

namespace stipple {

void Orbit::turn(double azimuth, double elevation) {
    azimuth_ += azimuth;
    elevation_ = std::clamp(elevation_ + elevation, -60.0, 90.0);
}

void Orbit::setPose(const std::vector<double>& pose) {
    if (pose.size() == 5) {
        *this = Orbit(0, 0);
        turn(pose[0], pose[1]);
        zoom(pose[2]);
        pan({pose[3], pose[4]});
    }
}

void Orbit::zoom(double factor) {
    const double before = std::exchange(zoom_, std::clamp(zoom_ * factor, 0.5, 20.0));
    pan_ *= zoom_ / before;
}

void Orbit::fit(QVector3D size, const QRectF& rect) {
    const auto extent = [&](QVector3D direction) {
        const QVector3D parts = size * direction;
        const float level = spin_ ? std::hypot(size.x(), size.y()) * std::hypot(direction.x(), direction.y())
                                  : std::abs(parts.x()) + std::abs(parts.y());
        return double(level + std::abs(parts.z()));
    };
    pixelsPerUnit_ =
        zoom_ * std::max(std::min(rect.width() / extent(right()), rect.height() / extent(up())), 10.0);
    origin_ = rect.center() + pan_;
    across_ = float(pixelsPerUnit_) * right();
    upwards_ = float(pixelsPerUnit_) * up();
}

QVector3D Orbit::towardsViewer() const {
    const auto azimuth = float(qDegreesToRadians(azimuth_ + spin_.value_or(0)));
    const auto elevation = float(qDegreesToRadians(elevation_));
    return {std::cos(azimuth) * std::cos(elevation), std::sin(azimuth) * std::cos(elevation),
            std::sin(elevation)};
}

QVector3D Orbit::right() const {
    const auto azimuth = float(qDegreesToRadians(azimuth_ + spin_.value_or(0)));
    return {-std::sin(azimuth), std::cos(azimuth), 0};
}

} // namespace stipple
