#pragma once

#include "core/analysis/intensity/intensity_picture.h"
#include "views/figure/colours.h"

#include <QImage>

namespace stipple {

/// An intensity as the views of events draw it.
class ShownIntensity {
public:
    explicit ShownIntensity(std::shared_ptr<const IntensityPicture> picture);

    const ColourMap& colours() const { return colours_; }
    /// Covers the window's bounds, with its first row at the lowest y. It is to be cut to the window.
    const QImage& image() const { return image_; }

    const std::vector<double>& times() const { return picture_->time.axes[0].values; }
    std::span<const double> rates() const { return picture_->time.estimate().values(); }

private:
    std::shared_ptr<const IntensityPicture> picture_;
    ColourMap colours_;
    QImage image_;
};

} // namespace stipple
