#pragma once

#include "core/base/task.h"
#include "core/geometry/shapes.h"
#include "core/io/input_file.h"

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace stipple {

class MemoryFolder;

/// Where the pixels of a picture lie on a map.
struct PixelGrid {
    int width = 0;
    int height = 0;
    /// GDAL's geotransform, from columns and rows to the map.
    std::array<double, 6> toMap = {};
    /// Empty for plain x and y.
    std::string crs = {};

    /// With its first row at the top of the box.
    static PixelGrid over(const Box& box, int width, int height, const std::string& crs);
};

struct MapPicture {
    PixelGrid grid;
    /// 0xAARRGGBB, row by row.
    std::vector<std::uint32_t> pixels = {};
};

/// The picture resampled onto another grid, and transparent where it does not reach. If either has no
/// coordinate system, they are taken to share one. Throws DataError and Cancelled.
MapPicture warped(const MapPicture& picture, const PixelGrid& onto, const Task& task = {});

/// An MBTiles file of pictures, of which only the tiles in view are read.
class TileFile {
public:
    /// Throws DataError if it is not one.
    explicit TileFile(const InputFile& file, const Task& task = {});

    /// From the zoom level that suits the grid.
    MapPicture warped(const PixelGrid& onto, const Task& task = {}) const;
    /// Whom the file asks to be credited, if anyone.
    const std::string& credit() const { return credit_; }

private:
    std::string name_;
    std::shared_ptr<MemoryFolder> copy_;
    std::string path_;
    std::string credit_;
};

} // namespace stipple
