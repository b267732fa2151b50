#pragma once

#include "core/methods/intensity_picture.h"
#include "views/figure/colours.h"
#include "views/map/map_layer.h"

#include <QImage>

namespace stipple {

struct Lattice;

/// An intensity, or a slice of a random field, as the views of events draw it.
class ShownIntensity {
public:
    explicit ShownIntensity(std::shared_ptr<const IntensityPicture> picture);
    ShownIntensity(const Lattice& field, const Box& bounds, Interval period, double time);

    /// The time of a slice. An intensity has none, since it holds for the whole period.
    const std::optional<double>& sliceTime() const { return layer_.time; }

    const ColourMap& colours() const { return colours_; }
    const MapLayer& layer() const { return layer_; }

    // Not for a slice.
    const std::vector<double>& times() const { return picture_->time.outcome->values().axes[0].values; }
    std::span<const double> rates() const { return picture_->time.outcome->values().estimate().values(); }

private:
    std::shared_ptr<const IntensityPicture> picture_;

    ColourMap colours_;
    MapLayer layer_;
};

} // namespace stipple
