#pragma once

#include "core/data/maps/map_frame.h"

namespace stipple {

/// A block of the square tiles that street maps on the web are cut into.
struct TileRange {
    static constexpr int tileSide = 256;
    static constexpr int mostTiles = 48;

    int zoom = 0;
    /// The first column may be negative, and the last past the end, across the date line.
    int left = 0;
    int top = 0;
    int columns = 0;
    int rows = 0;

    /// The tiles that cover a part of a georeferenced frame, at about `width` pixels across that part.
    static TileRange covering(const MapFrame& frame, const Box& box, int width);

    /// The number by which a server knows the k-th column.
    int columnAt(int k) const;
    /// The pixel grid of all the tiles side by side.
    PixelGrid grid() const;
};

} // namespace stipple
