#include "core/methods/models/model_settings.h"

namespace stipple {

Model poissonModel() {
    return {.name = "poisson",
            .label = "Poisson",
            .help = "Events that ignore each other: complete randomness, or a trend alone.",
            .parameters = concatenated(
                {{rateParameter("intensity", "Intensity", "Events per area and time."), countParameter()},
                 trendParameters(),
                 commonParameters(true)}),
            .typical =
                [](const Extent& extent, const Settings& /*given*/) {
                    return Settings{{"intensity", figure(800 / extent.volume())}};
                },
            .presets =
                [](const Extent& extent) {
                    const std::string rate = "formula:" + figure(800 / extent.volume());
                    return std::vector<Preset>{
                        {"Completely random", {}},
                        {"Seasons", {{"intensity", rate + "*(1 + 0.9*sin(6*pi*(t - t0)/(t1 - t0)))"}}},
                        {"Ridges, fading",
                         {{"intensity",
                           rate + "*2*(t1 - t)/(t1 - t0)*(1 + sin(x/" + figure(extent.side / 10) + "))"}}}};
                },
            .simulate =
                [](const ModelSettings& settings, const Stage& stage) {
                    return ModelRun{simulatePoisson(stage, settings.rate("intensity"), settings.count())};
                },
            .analysis = {},
            .independent = true};
}

} // namespace stipple
