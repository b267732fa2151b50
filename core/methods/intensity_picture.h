#pragma once

#include "core/analysis/finding.h"

namespace stipple {

/// The margins of an intensity, for drawing beside the events.
struct IntensityPicture {
    Finding space;
    /// Has no outcome if the pattern has no times.
    Finding time;
};

/// The part of a method's settings that decides the picture. Empty if the intensity is constant or known only
/// at the events.
Settings pictureSettings(const Method& method, const Settings& settings);

/// For such settings. Throws as run() does.
IntensityPicture pictureIntensity(const std::shared_ptr<const PatternCache>& cache, const Settings& settings,
                                  const Task& task);

} // namespace stipple
