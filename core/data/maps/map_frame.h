#pragma once

#include "core/data/georeference.h"
#include "core/io/gis/warping.h"

namespace stipple {

struct Dataset;

/// What a map of a pattern needs to know of it: where its window lies, and how that is tied to the Earth.
struct MapFrame {
    explicit MapFrame(const Dataset& dataset);

    /// Nothing for plain x and y.
    std::optional<Georeference> reference;
    Box bounds;
    bool onSphere = false;

    /// A key that is equal for frames in which a layer is drawn identically.
    std::string key() const;
    /// For a picture of a part of the pattern's plane.
    PixelGrid gridOver(const Box& box, int width, int height) const;
};

} // namespace stipple
