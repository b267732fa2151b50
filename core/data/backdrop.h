#pragma once

#include "core/geometry/shapes.h"
#include "core/io/input_file.h"

namespace stipple {

class PatternCache;

/// A raster as a picture of a window's bounds, to draw behind its events.
struct Backdrop {
    static constexpr int side = 1024;

    /// 0xAARRGGBB, row by row from the lowest y, and clear where the raster has no value. One band is drawn
    /// in greys.
    std::vector<std::uint32_t> pixels;
};

/// Throws DataError if the raster cannot be read, or has no value in the window's bounds.
Backdrop loadBackdrop(const PatternCache& cache, const InputFile& file, const Task& task = {});

} // namespace stipple
