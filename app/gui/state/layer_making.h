#pragma once

// Turns the items of the list of layers into what a map draws. These functions run on worker threads, and
// cache their work in `made`.

#include "app/gui/state/map_layers.h"
#include "core/base/error.h"

namespace stipple {

/// The file of the item with this number cannot be drawn.
struct LayerError : DataError {
    LayerError(int item, const std::string& why)
        : DataError(why), number(item), message(QString::fromStdString(why)) {}

    int number;
    QString message;
};

/// The window with its surroundings, as far as a map shows them at first.
Box wholeMapOf(const MapFrame& frame);
QSize pixelsFor(const Box& box, int longerSide);

/// Null for plain x and y.
std::shared_ptr<const Graticule> graticuleOf(const MapFrame& frame, bool inDegrees, const Memo& made);

/// The item's layers from the lowest up, for any item but the street tiles. Throws LayerError.
std::vector<MapLayer> layersOf(const MapLayers::Item& item, const Dataset& dataset, const MapFrame& frame,
                               const Memo& made, const Task& task);
MapLayer layerOfFile(const MapLayers::Item& item, const MapFrame& frame, const Memo& made, const Task& task);
/// A finer picture of part of the map. There is none unless the item's file is a readable picture.
std::optional<MapLayer::Picture> finerPictureOf(const MapLayers::Item& item, const MapFrame& frame,
                                                const Box& box, QSize pixels, const Task& task);

bool showsAnythingNear(const MapLayer& layer, const MapFrame& frame);

} // namespace stipple
