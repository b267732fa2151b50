#pragma once

#include "core/analysis/method.h"

namespace stipple {

/// The margins of an intensity, for drawing beside the events.
struct IntensityPicture {
    Result space;
    Result time;
};

/// The part of a statistic's settings that decides the picture. Empty if the intensity is constant or known
/// only at the events.
Settings pictureSettings(const Method& statistic, const Settings& settings);

/// For such settings. Nothing if the task was stopped; throws as estimate() does.
std::optional<IntensityPicture> pictureIntensity(const Request& request);

} // namespace stipple
