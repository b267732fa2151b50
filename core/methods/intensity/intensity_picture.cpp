#include "core/methods/intensity/intensity_picture.h"

#include "core/data/pattern_cache.h"
#include "core/methods/intensity/intensity_parameters.h"

namespace stipple {

Settings pictureSettings(const Method& statistic, const Settings& settings) {
    const Settings complete = withDefaults(statistic.parameters, settings);
    return IntensitySource::in(complete).isTrend() ? settingsFor(intensityParameters().all(), complete)
                                                   : Settings();
}

std::optional<IntensityPicture> pictureIntensity(const Request& request) {
    std::optional<Result> space = estimate(methodNamed("intensity-space"), request);
    if (space && !request.cache.pattern().hasTimes()) {
        return IntensityPicture{std::move(*space), {}};
    }
    std::optional<Result> time = space ? estimate(methodNamed("intensity-time"), request) : std::nullopt;
    return time ? std::optional(IntensityPicture{std::move(*space), std::move(*time)}) : std::nullopt;
}

} // namespace stipple
