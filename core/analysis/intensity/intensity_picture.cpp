#include "core/analysis/intensity/intensity_picture.h"

#include "core/analysis/intensity/intensity_parameters.h"
#include "core/analysis/study.h"

namespace stipple {

Settings pictureSettings(const Statistic& statistic, const Settings& settings) {
    const Settings complete = withDefaults(statistic.parameters, settings);
    return IntensitySource::in(complete).isTrend() ? settingsFor(intensityParameters().all(), complete)
                                                   : Settings();
}

std::optional<IntensityPicture> pictureIntensity(const Request& request) {
    std::optional<Result> space = estimate(statisticNamed("intensity-space"), request);
    if (space && !request.study.pattern().hasTimes()) {
        return IntensityPicture{std::move(*space), {}};
    }
    std::optional<Result> time = space ? estimate(statisticNamed("intensity-time"), request) : std::nullopt;
    return time ? std::optional(IntensityPicture{std::move(*space), std::move(*time)}) : std::nullopt;
}

} // namespace stipple
