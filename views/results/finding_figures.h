#pragma once

// A finding in one figure, for comparisons, reports and the gallery.

#include "core/analysis/finding.h"
#include "views/events/shown_events.h"
#include "views/results/shown_surface.h"

class QWidget;

namespace stipple {

/// Colours by the last column, for the rows of the file.
EventStyle styleOf(const EventColumns& events, const PatternCache& cache);

/// One map of a series, which it keeps alive.
inline std::shared_ptr<const Tabulation> sliceOf(const std::shared_ptr<const FieldSeries>& series,
                                                 std::size_t slice) {
    return {series, &series->slices[slice]};
}

/// From above, a surface is best read against what chance gives.
std::string clearestLayer(const Tabulation& values);

/// The flat figure that says most about a finding, or null if its map says everything. `values`, unless null,
/// replace the finding's own. With an empty `layer`, the clearest is chosen.
std::unique_ptr<QWidget> figureOf(const Finding& finding, const MapGroundPtr& ground,
                                  const std::string& layer,
                                  std::shared_ptr<const Tabulation> values = nullptr);

/// A small picture of the same without any words.
QImage thumbnailOf(const Finding& finding, QSize size, const Inks& inks);

} // namespace stipple
