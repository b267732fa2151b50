// The models in which each event gives rise to others.

#include "core/base/text.h"
#include "core/methods/models/model_settings.h"
#include "core/simulators/triggering.h"

#include <numbers>

namespace stipple {
namespace {

ModelRun withOffspring(const ModelSettings& settings, const Stage& stage, const TriggerKernel& kernel,
                       const MagnitudeLaw& magnitudes, const std::string& setting) {
    const auto stageFor = [&](std::uint64_t part) {
        return Stage{stage.window, stage.period, stage.random.branch(part), stage.task};
    };
    return {simulateTriggering(stageFor(1),
                               simulatePoisson(stageFor(0), settings.rate("intensity"), {}).events, kernel,
                               magnitudes, setting)};
}

TriggerKernel::Law powerLaw(const ModelSettings& settings, const char* scale, const char* exponent) {
    return {settings.number(scale), true, settings.number(exponent)};
}

ModelRun simulateHawkes(const ModelSettings& settings, const Stage& stage) {
    const TriggerKernel kernel{settings.number("branching"),
                               settings.choice("delay-law") == "power-law"
                                   ? powerLaw(settings, "c", "p")
                                   : TriggerKernel::Law{1 / settings.number("rate")},
                               settings.choice("offset-law") == "power-law"
                                   ? powerLaw(settings, "d", "q")
                                   : TriggerKernel::Law{2 * std::pow(settings.number("sigma"), 2)}};
    return withOffspring(settings, stage, kernel, {}, "branching");
}

ModelRun simulateEtas(const ModelSettings& settings, const Stage& stage) {
    const TriggerKernel kernel{settings.number("productivity"), powerLaw(settings, "c", "p"),
                               powerLaw(settings, "d", "q"), settings.number("alpha"),
                               settings.number("gamma")};
    ModelRun run =
        withOffspring(settings, stage, kernel,
                      {settings.number("b-value") * std::numbers::ln10, settings.number("magnitude-range")},
                      "productivity");
    run.realisation.hasMagnitudes = true;
    const double threshold = settings.number("threshold");
    std::ranges::for_each(run.realisation.lineage,
                          [&](Realisation::Lineage& own) { own.magnitude += threshold; });
    return run;
}

Parameter backgroundRate() {
    return rateParameter("intensity", "Background",
                         "The rate of events that are not triggered by any other, per area and time.");
}

/// Of the delay and of the squared distance, each with its exponent.
std::array<Parameter, 4> powerLawParameters() {
    return {
        amount("c", "Delay c", "Offspring come at a rate in proportion to (1 + τ/c)^(-p).", Dimension::Time),
        bounded("p", "Exponent p", "The higher this is, the sooner offspring cease.", {1.0005, 12}, "1.3"),
        amount("d", "Area D", "Offspring lie with a density in proportion to (1 + d²/D)^(-q)."),
        bounded("q", "Exponent q", "The higher this is, the fewer offspring lie far from their parent.",
                {1.005, 22}, "2")};
}

Model hawkesModel() {
    const auto [c, p, d, q] = powerLawParameters();
    return {
        .name = "hawkes",
        .label = "Hawkes",
        .help = "Each event gives rise to others nearby and soon after, as cases or crimes may.",
        .parameters = concatenated(
            {{backgroundRate(),
              bounded(
                  "branching", "Branching ratio η",
                  "The mean number of an event's direct offspring. From 1 on, families can grow without end.",
                  {0, 1.5}, "0.6"),
              oneOf("offset-law", "Offsets", "How offspring scatter in the plane.",
                    {{"gaussian", "Gaussian"}, {"power-law", "Power law"}}),
              onlyWith(amount("sigma", "Spread in space σ", "The standard deviation of an offset.",
                              Dimension::Length),
                       "offset-law", {"gaussian"}),
              onlyWith(d, "offset-law", {"power-law"}), onlyWith(q, "offset-law", {"power-law"}),
              oneOf("delay-law", "Delays", "How long offspring take to come.",
                    {{"exponential", "Exponential"}, {"power-law", "Power law"}}),
              onlyWith(amount("rate", "Rate of decay β", "Delays are exponential with mean 1/β."),
                       "delay-law", {"exponential"}),
              onlyWith(c, "delay-law", {"power-law"}), onlyWith(p, "delay-law", {"power-law"})},
             trendParameters(),
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& /*given*/) {
                return Settings{{"intensity", figure(300 / e.volume())},
                                {"sigma", figure(e.side / 50)},
                                {"rate", figure(50 / e.duration)},
                                {"c", figure(e.duration / 500)},
                                {"d", figure(std::pow(e.side / 50, 2))}};
            },
        .presets =
            [](const Extent& e) {
                return std::vector<Preset>{{"Chains of cases", {}},
                                           {"A few near repeats",
                                            {{"branching", "0.15"},
                                             {"intensity", figure(700 / e.volume())},
                                             {"sigma", figure(e.side / 120)}}},
                                           {"Close to an epidemic",
                                            {{"branching", "0.95"}, {"intensity", figure(80 / e.volume())}}}};
            },
        .simulate = simulateHawkes};
}

Model etasModel() {
    const auto [c, p, d, q] = powerLawParameters();
    return {
        .name = "etas",
        .label = "ETAS earthquakes",
        .help = "Each earthquake has aftershocks. Larger earthquakes have more of them, spread more widely.",
        .parameters = concatenated(
            {{backgroundRate(),
              amount("productivity", "Productivity A",
                     "The mean number of direct aftershocks of an event at the threshold."),
              bounded("alpha", "Growth of productivity α",
                      "Each unit of magnitude multiplies the aftershocks by e^α.", {0, 6}, "1.6"),
              c, p, d, q,
              bounded("gamma", "Growth of the area γ", "Each unit of magnitude multiplies D by e^γ.", {0, 6},
                      "1"),
              bounded("b-value", "b-value", "Each unit of magnitude makes events 10^b times rarer.",
                      {0.05, 10}, "1"),
              advanced(bounded("threshold", "Minimum magnitude", "The magnitude of the smallest events.",
                               {-5, 12}, "3")),
              advanced(bounded("magnitude-range", "Range of magnitudes",
                               "No event's magnitude is more than this above the smallest.", {0, 17}, "4"))},
             trendParameters(),
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& /*given*/) {
                return Settings{{"intensity", figure(400 / e.volume())},
                                {"productivity", "0.22"},
                                {"c", figure(e.duration / 5000)},
                                {"d", figure(std::pow(e.side / 100, 2))}};
            },
        .presets =
            [](const Extent& /*extent*/) {
                return std::vector<Preset>{{"Main shocks and aftershocks", {}},
                                           {"Swarms", {{"alpha", "0.5"}, {"productivity", "0.6"}}}};
            },
        .simulate = simulateEtas};
}

} // namespace

std::vector<Model> triggeringModels() {
    return {hawkesModel(), etasModel()};
}

} // namespace stipple
