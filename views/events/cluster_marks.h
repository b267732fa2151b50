#pragma once

#include "views/events/marks.h"

#include <QPainter>

namespace stipple {

// The clusters of a scan, as the views of events draw them.

/// The indices of the clusters to draw, with the most important last. For a replay only one is drawn, and
/// with a slab only those that the slab meets.
std::vector<std::size_t> clustersToDraw(const Highlight& highlight, const std::optional<Slab>& slab);

/// Grey for one that chance explains.
QColor clusterInk(const Clusters& clusters, std::size_t number, const Inks& inks);

/// Numbered rings. `screenOf` gives nothing for a place that cannot be seen.
void paintClusterRings(QPainter& painter, const Pattern& pattern, const Highlight& highlight,
                       const std::optional<Slab>& slab,
                       const std::function<std::optional<QPointF>(Point)>& screenOf, const Inks& inks);

} // namespace stipple
