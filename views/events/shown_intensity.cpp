#include "views/events/shown_intensity.h"

#include "core/simulators/realisation.h"
#include "views/figure/text.h"

namespace stipple {
namespace {

Scale scaleOf(const Layer& layer) {
    Interval range = rangeOf(layer.values.values());
    range.include(0);
    return {QCoreApplication::translate("ShownIntensity", "Intensity"), qt(layer.unit), roundedOut(range)};
}

/// A cell whose centre is outside the window may still show at its edge, and takes a neighbour's value.
double valueNear(const Grid& values, std::size_t i, std::size_t j) {
    for (const std::size_t a : {i, i - 1, i + 1, i - 2, i + 2}) {
        for (const std::size_t b : {j, j - 1, j + 1, j - 2, j + 2}) {
            if (a < values.rows() && b < values.columns() && !std::isnan(values(a, b))) {
                return values(a, b);
            }
        }
    }
    return 0;
}

} // namespace

ShownIntensity::ShownIntensity(std::shared_ptr<const IntensityPicture> picture)
    : picture_(std::move(picture)),
      colours_(ColourMap::ground(scaleOf(picture_->space.outcome->values().layers.front()))) {
    const Grid& values = picture_->space.outcome->values().estimate();
    image_ = QImage(int(values.rows()), int(values.columns()), QImage::Format_RGB32);
    for (std::size_t i = 0; i < values.rows(); ++i) {
        for (std::size_t j = 0; j < values.columns(); ++j) {
            image_.setPixel(int(i), int(j), colours_(valueNear(values, i, j)).rgb());
        }
    }
}

ShownIntensity::ShownIntensity(const Lattice& field, Interval period, double time)
    : sliceTime_(time),
      colours_(ColourMap::ground({QCoreApplication::translate("ShownIntensity", "Random field"),
                                  {},
                                  roundedOut(rangeOf(field.values))})),
      image_(int(field.cells[0]), int(field.cells[1]), QImage::Format_RGB32) {
    const std::size_t layer =
        std::min(std::size_t(period.share(time) * double(field.cells[2])), field.cells[2] - 1);
    for (int i = 0; i < image_.width(); ++i) {
        for (int j = 0; j < image_.height(); ++j) {
            image_.setPixel(i, j, colours_(field.at(i, j, layer)).rgb());
        }
    }
}

} // namespace stipple
