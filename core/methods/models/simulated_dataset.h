#pragma once

#include "core/data/dataset.h"
#include "core/methods/models/model.h"

#include <iosfwd>

namespace stipple {

/// The window and period that a source gives. Without events these default to the unit square and 0 to 1.
/// Throws as loadDataset() does.
std::shared_ptr<const PatternCache> loadModelFrame(Source source, const Task& task = {});

/// The simulation as a pattern like any other. Throws DataError if it has fewer than two events.
Dataset simulatedDataset(const std::shared_ptr<const Simulation>& simulation, const Task& task = {});

/// The recipe of a simulated pattern, in the window and period that it has by now.
Recipe recipeOf(const Dataset& dataset, const Task& task = {});

/// The frame itself if it suits the model, and otherwise the most similar frame that does, without events. On
/// the sphere it has times only if the frame had them and `timed` is set.
std::shared_ptr<const PatternCache>
frameFor(const Model& model, const std::shared_ptr<const PatternCache>& frame, bool timed = true);

struct SimulatedColumns {
    /// Places in the coordinate system of the frame's file, not in its plane.
    bool ownCoordinates = true;
    bool cluster = false;
    bool replicate = false;
};

/// CSV rows of x, y and t, with dates if the frame has them, and with a header for replicate 0.
void writeEvents(std::ostream& out, const Simulation& simulation, const SimulatedColumns& columns);

} // namespace stipple
