#include "core/methods/intensity_picture.h"

#include "core/methods/catalogue.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/run.h"

namespace stipple {

Settings pictureSettings(const Method& method, const Settings& settings) {
    const Settings complete = withDefaults(method.parameters, settings);
    return IntensitySource::in(complete).isTrend() ? settingsFor(intensityParameters().all(), complete)
                                                   : Settings();
}

IntensityPicture pictureIntensity(const std::shared_ptr<const PatternCache>& cache, const Settings& settings,
                                  const Task& task) {
    const auto margin = [&](std::string_view name) {
        return run({cache, &methodNamed(name), settings}, {task});
    };
    return {margin("intensity-space"), cache->pattern().hasTimes() ? margin("intensity-time") : Finding()};
}

} // namespace stipple
