#pragma once

#include "core/geometry/shapes.h"
#include "core/io/input_file.h"

#include <array>

namespace stipple {

/// A grid of values over a map, in one or more bands.
class Raster {
public:
    /// Reads a GeoTIFF or an ESRI ASCII grid. Throws DataError if it is neither, is too large or has no place
    /// on a map.
    explicit Raster(const InputFile& file, const Task& task = {});

    std::size_t bands() const { return bands_; }
    /// Empty if the file gives none.
    const std::string& crs() const { return crs_; }

    /// The value of the pixel that holds the point, in the raster's coordinates; NaN where there is none.
    double at(Point point, std::size_t band) const;

private:
    std::size_t columns_ = 0;
    std::size_t rows_ = 0;
    std::size_t bands_ = 0;
    std::array<double, 6> toPixel_{};
    std::string crs_;
    std::vector<double> values_;
};

} // namespace stipple
