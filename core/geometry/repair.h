#pragma once

#include "core/base/task.h"
#include "core/geometry/window.h"

#include <string>

namespace stipple {

/// Makes a window from polygons as they come in files. It dissolves those that touch or overlap, closes the
/// slivers between them, and repairs small faults such as spikes and loops. It adds what it did to `notes`.
/// Throws DataError if there is no area, or if a repair would change the area by more than 1%.
Window repairedWindow(const std::vector<Polygon>& polygons, std::vector<std::string>& notes,
                      const Task& task = {});

/// What is left of the window without the ring's inside. Throws DataError if that is nothing.
std::vector<Polygon> cutOut(const Window& window, const Ring& hole);

} // namespace stipple
