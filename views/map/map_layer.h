#pragma once

#include "core/base/grid.h"
#include "core/data/maps/drawing.h"
#include "core/data/maps/graticule.h"
#include "core/geometry/window.h"
#include "views/figure/colours.h"

#include <QImage>

#include <memory>

namespace stipple {

/// Something that is drawn with the events, on the map, the cube's floor and the globe alike.
struct MapLayer {
    enum class Kind {
        Land, ///< its rings are filled, and the rest is sea
        Coasts,
        Borders,
        Provinces, ///< only where the map is close enough
        Towns,
        Districts,
        Shapes, ///< the user's own
        Pictures,
        Field ///< a picture of values, which shows only within the window
    };

    struct Picture {
        /// With its first row at the top of the box.
        QImage image;
        Box box;
    };

    Kind kind;
    std::shared_ptr<const Drawing> drawing = {};
    /// A coarse one of the whole window, and perhaps a finer one of the part in view.
    std::vector<Picture> pictures = {};
    double opacity = 1;
    /// Set if it holds for one moment, at whose height the cube shows it.
    std::optional<double> time = {};
    /// To be written on the map.
    QString credit = {};

    /// For cells of a field within the window that have no value.
    static constexpr QRgb masked = 0xffb9b6ae;

    /// A layer of values at the centres of equal cells over the box. Cells at the window's edge, whose
    /// centres are outside it, take a neighbour's value. If the window is given, cells within it that have no
    /// value are masked.
    static MapLayer fieldOf(const Grid& values, const Box& box, const ColourMap& colours,
                            const Window* window = nullptr);
};

/// All that makes a pattern's plane a map.
struct MapGround {
    /// From the lowest up.
    std::vector<MapLayer> layers = {};
    /// Null if places are written as plain x and y.
    std::shared_ptr<const Graticule> graticule = {};

    /// The layers with a field inserted: above those that cover the ground, and below the lines.
    std::vector<MapLayer> with(const MapLayer* field) const;
};

using MapGroundPtr = std::shared_ptr<const MapGround>;

QImage imageOf(const MapPicture& picture);

} // namespace stipple
