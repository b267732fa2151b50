// The models in which each event is accepted or refused by those before it.

#include "core/base/error.h"
#include "core/base/formula.h"
#include "core/base/text.h"
#include "core/methods/models/model_settings.h"
#include "core/simulators/infection.h"
#include "core/simulators/oriented.h"
#include "core/simulators/whole_times.h"

#include <numbers>

namespace stipple {
namespace {

Interaction writtenInteraction(const ModelSettings& settings, const std::string& axis, double delta,
                               double theta) {
    const std::string setting = axis + "-formula";
    const auto formula = std::make_shared<Formula>(settings.text(setting),
                                                   std::vector<std::string>{"d", "theta", "delta"}, setting);
    return {[=](double d) {
        const double chance = (*formula)(std::array{d, theta, delta});
        if (!(chance >= 0 && chance <= 1)) {
            throw SettingError(setting,
                               "At d = " + roundedText(d) + " it is " +
                                   (std::isnan(chance) ? "not a number"
                                    : chance < 0       ? "negative"
                                                       : "above 1") +
                                   ", but it is a chance. Keep it from 0 to 1, as with max(0, min(1, …)).");
        }
        return chance;
    }};
}

/// `axis` is "space" or "time".
Interaction interactionIn(const ModelSettings& settings, const std::string& axis, bool inhibition) {
    const std::string shape = settings.choice(axis + "-interaction");
    const double delta = settings.number(axis + "-distance");
    Interaction interaction;
    if (shape == "gaussian") {
        interaction = gaussianInteraction(inhibition, delta, settings.number(axis + "-width"));
    } else {
        const double theta = settings.number(axis + "-theta");
        interaction = shape == "step" ? stepInteraction(inhibition, delta, theta)
                                      : writtenInteraction(settings, axis, delta, theta);
    }
    interaction.combination = settings.combination(axis + "-combination");
    interaction.recent = settings.recent();
    interaction.setting = axis + (shape == "formula" ? "-formula" : "-distance");
    interaction.cure = shape == "formula" ? "A formula is tried against every earlier event: ask for fewer, "
                                            "let only recent ones count, or make it accept more."
                       : inhibition       ? "Shorten this distance, or ask for fewer events."
                                    : "Lengthen this distance, raise θ, or combine the chances by max.";
    return interaction;
}

/// Random sequential packing jams at 54.7% of a plane and 74.8% of a line. Beyond that there is no need to
/// try.
void requireRoom(const Interaction& interaction, double delta, std::size_t count, double fitting) {
    const bool strict = interaction.combination != Combination::Max && interaction.recent >= count &&
                        std::isfinite(interaction.reach) && interaction.chance(delta / 2) == 0;
    if (strict && double(count) > 1.05 * fitting + 5) {
        throw SettingError(interaction.setting, "At this distance there is room for about " +
                                                    countText(std::size_t(fitting), "event") + ", not " +
                                                    std::to_string(count) + ". " + interaction.cure);
    }
}

ModelRun interacting(const ModelSettings& settings, const Stage& stage, bool inhibition) {
    const std::size_t count = *settings.count();
    const Interaction space = interactionIn(settings, "space", inhibition);
    const Interaction time = interactionIn(settings, "time", inhibition);
    if (const double d = settings.number("space-distance"); inhibition && d > 0) {
        requireRoom(space, d, count,
                    0.547 * (stage.window.area() + stage.window.perimeter() * d / 2) /
                        (std::numbers::pi * d * d / 4));
    }
    if (const double d = settings.number("time-distance"); inhibition && d > 0) {
        requireRoom(time, d, count, 0.748 * stage.period.length() / d + 1);
    }
    const std::string values = settings.choice("time-values");
    if (values == "distinct") {
        WholeTimes(stage.period).requireRoomFor(count);
    }
    const auto snap =
        values == "continuous" ? std::function<double(double)>(std::identity{}) : WholeTimes(stage.period);
    return {simulateInteraction(stage, count, space, time, snap, values == "distinct")};
}

std::vector<Parameter> interactionParameters(const std::string& axis, bool inhibition) {
    const Dimension dimension = axis == "space" ? Dimension::Length : Dimension::Time;
    const std::string shape = axis + "-interaction";
    Parameter distance =
        amount(axis + "-distance", "Range in " + axis + " δ",
               std::string("How far an event ") + (inhibition ? "keeps others off." : "draws others in."),
               dimension);
    distance.range.low = 0;
    return {distance,
            oneOf(shape, "Interaction in " + axis,
                  "How the chance of acceptance changes with the distance to an earlier event.",
                  {{"step", "Step"}, {"gaussian", "Gaussian-shaped"}, {"formula", "Formula"}}),
            onlyWith(bounded(axis + "-theta", "Chance θ in " + axis,
                             std::string("The step's chance of acceptance ") +
                                 (inhibition ? "within" : "beyond") + " the range. 1 is no interaction.",
                             {0, 1}, "0"),
                     shape, {"step", "formula"}),
            onlyWith(amount(axis + "-width", "Width θ in " + axis,
                            "The Gaussian shape has the standard deviation θ/8.", dimension),
                     shape, {"gaussian"}),
            onlyWith({.name = axis + "-formula",
                      .label = "Chance in " + axis,
                      .help = "The chance of acceptance, from 0 to 1, in d, theta and delta.",
                      .fallback = inhibition ? "min(1, (d/delta)^2)" : "exp(-d/delta)"},
                     shape, {"formula"}),
            combinationParameter(axis + "-combination", "Combined in " + axis + " by",
                                 inhibition ? "min" : "max")};
}

Model interactionModel(bool inhibition) {
    const auto typical = [inhibition](const Extent& e, const Settings& given) {
        const double count = givenOr(given, "count", inhibition ? 300 : 600);
        const double space = inhibition ? 0.7 * std::sqrt(e.area / count) : e.side / 40;
        const double time = inhibition ? 0.4 * e.duration / count : e.duration / 25;
        return Settings{{"count", exactText(count)},
                        {"space-distance", figure(space)},
                        {"time-distance", figure(time)},
                        {"space-width", figure(inhibition ? space / 4 : 4 * space)},
                        {"time-width", figure(inhibition ? time / 4 : 4 * time)}};
    };
    const auto presets = [inhibition](const Extent& e) {
        if (inhibition) {
            return std::vector<Preset>{{"Hard core", {}},
                                       {"Soft core",
                                        {{"space-theta", "0.2"},
                                         {"space-distance", figure(std::sqrt(e.area / 300))},
                                         {"space-combination", "product"}}}};
        }
        return std::vector<Preset>{
            {"Colonies", {{"space-theta", "0.002"}, {"time-theta", "1"}}},
            {"One growing patch", {{"space-distance", figure(e.side / 20)}}},
            {"A wandering trail",
             {{"recent", "1"}, {"space-distance", figure(e.side / 16)}, {"time-theta", "1"}}}};
    };
    return {.name = inhibition ? "inhibition" : "contagion",
            .label = inhibition ? "Inhibition" : "Contagion",
            .help = inhibition ? "Places keep their distance from each other, and so do times."
                               : "New places and times are drawn to earlier ones.",
            .parameters = concatenated({{countParameter(true)},
                                        interactionParameters("space", inhibition),
                                        interactionParameters("time", inhibition),
                                        {recentParameter("all")},
                                        commonParameters(false)}),
            .typical = typical,
            .presets = presets,
            .simulate = [inhibition](const ModelSettings& settings,
                                     const Stage& stage) { return interacting(settings, stage, inhibition); },
            .statistic = inhibition ? "product-density-space" : "product-density"};
}

ModelRun infection(const ModelSettings& settings, const Stage& stage) {
    Infection model{.count = settings.count(),
                    .start = settings.has("start") ? settings.time("start") : stage.period.low,
                    .offset = {settings.law("space-offset"), settings.number("sigma")},
                    .wait = settings.number("wait"),
                    .exponentialWait = settings.choice("time-offset") == "exponential",
                    .latency = settings.number("latency"),
                    .peak = settings.number("peak"),
                    .duration = settings.number("duration"),
                    .bell = settings.choice("rate-shape") == "gaussian",
                    .distance = settings.number("space-distance"),
                    .inhibitory = settings.choice("effect") == "inhibitory",
                    .combination = settings.combination("combination"),
                    .recent = settings.recent()};
    if (!stage.period.contains(model.start)) {
        throw SettingError("start", inQuotes(settings.text("start")) +
                                        " is outside the period. Give a time within it.");
    }
    if (settings.choice("space-offset") == "intensity") {
        model.preference = settings.rate("intensity");
    }
    return {simulateInfection(stage, model)};
}

Model infectionModel() {
    Parameter latency =
        amount("latency", "Latent period α", "How long after a case it becomes infectious.", Dimension::Time);
    latency.range.low = 0;
    return {
        .name = "infection",
        .label = "Infection",
        .help = "A chain of cases, each near the last and while that is infectious.",
        .parameters = concatenated(
            {{amount("sigma", "Step in space",
                     "The radius of a uniform or intensity-driven offset, the standard deviation of a normal "
                     "one, or the mean length of an exponential one.",
                     Dimension::Length),
              amount("wait", "Wait",
                     "The longest uniform wait for the next case, or the mean exponential one.",
                     Dimension::Time),
              latency,
              amount("duration", "Infectious period γ", "How long a case is infectious.", Dimension::Time),
              bounded("peak", "Peak rate β", "The highest infection rate, as a chance.", {0.01, 1}, "0.9"),
              amount("space-distance", "Distance of infection δ",
                     "A case acts on proposals up to this far off.", Dimension::Length),
              oneOf("space-offset", "Offset in space", "Where the next case is proposed.",
                    {{"exponential", "Exponential"},
                     {"uniform", "Uniform"},
                     {"normal", "Normal"},
                     {"intensity", "By an intensity"}}),
              onlyWith(rateParameter("intensity", "Intensity",
                                     "Places are proposed in proportion to this intensity."),
                       "space-offset", {"intensity"}),
              oneOf("effect", "Effect",
                    "Whether the rate is the chance of accepting a proposal or of refusing it.",
                    {{"contagious", "Contagious"}, {"inhibitory", "Inhibitory"}}),
              advanced(oneOf("time-offset", "Law of the wait", "How the wait is drawn.",
                             {{"uniform", "Uniform"}, {"exponential", "Exponential"}})),
              advanced(oneOf("rate-shape", "Shape of the rate",
                             "Whether the rate is constant over the infectious period, or rises and falls as "
                             "a bell curve.",
                             {{"step", "Step"}, {"gaussian", "Gaussian"}})),
              combinationParameter("combination", "Combined by", "min"),
              recentParameter("1"),
              {.name = "start",
               .label = "First case",
               .help = "The time of the first case. By default it is the start of the period.",
               .advanced = true},
              countParameter()},
             commonParameters(true)}),
        .typical =
            [](const Extent& e, const Settings& given) {
                // The mean wait is 0.55 of the longest, so that a fixed count takes four fifths of the
                // period.
                const double wait = givenOr(given, "wait", 1.45 * e.duration / givenOr(given, "count", 400));
                const double step = givenOr(given, "sigma", e.side / 30);
                return Settings{{"sigma", figure(step)},
                                {"wait", figure(wait)},
                                {"latency", figure(wait / 10)},
                                {"duration", figure(wait)},
                                {"space-distance", figure(3 * step)},
                                {"intensity", "1"}};
            },
        .presets =
            [](const Extent& e) {
                return std::vector<Preset>{{"A wandering chain", {}},
                                           {"Fleeing its own trail",
                                            {{"effect", "inhibitory"},
                                             {"recent", "all"},
                                             {"peak", "0.99"},
                                             {"space-offset", "uniform"},
                                             {"sigma", figure(e.side / 10)},
                                             {"space-distance", figure(e.side / 16)},
                                             {"duration", figure(e.duration / 10)}}}};
            },
        .simulate = infection};
}

ModelRun oriented(const ModelSettings& settings, const Stage& stage) {
    const auto range = [&](const char* name) {
        const std::vector<double> ends = settings.numbers(name, 2);
        if (ends[0] < 0 || ends[0] >= ends[1]) {
            throw SettingError(name, inQuotes(settings.text(name)) +
                                         " cannot be used. Give two lags from 0, the shorter first.");
        }
        return Interval{ends[0], ends[1]};
    };
    return {simulateOriented(stage, {settings.number("intensity"), settings.count(), range("r-range"),
                                     range("t-range"), settings.radians("angle"),
                                     settings.radians("tolerance"), settings.number("acceptance")})};
}

Model orientedModel() {
    const auto range = [](const std::string& name, const std::string& label, Dimension dimension) {
        return Parameter{.name = name,
                         .label = label,
                         .kind = Parameter::Kind::Range,
                         .help = "An arrival is affected by earlier events between these lags, given as A,B.",
                         .dimension = dimension};
    };
    return {.name = "oriented",
            .label = "Oriented",
            .help = "Arrivals line up with their recent neighbours in one direction.",
            .parameters = concatenated(
                {{amount("intensity", "Intensity", "Events per area and time."),
                  bounded("angle", "Direction β (degrees)",
                          "The favoured direction, anticlockwise from the x axis.", {0, 180}, "90"),
                  bounded("tolerance", "Tolerance c (degrees)",
                          "Directions this close to it are favoured too.", {0, 90}, "20"),
                  bounded("acceptance", "Acceptance a",
                          "What each neighbour in another direction multiplies the chance of acceptance by.",
                          {0, 1}, "0"),
                  range("r-range", "Distances", Dimension::Length),
                  range("t-range", "Time lags", Dimension::Time), countParameter()},
                 commonParameters(false)}),
            .typical =
                [](const Extent& e, const Settings& /*given*/) {
                    return Settings{{"intensity", figure(250 / e.volume())},
                                    {"r-range", "0," + figure(e.side / 5)},
                                    {"t-range", "0," + figure(e.duration / 10)}};
                },
            .presets =
                [](const Extent& /*extent*/) {
                    return std::vector<Preset>{{"Columns", {}},
                                               {"A faint slant", {{"acceptance", "0.5"}, {"angle", "45"}}}};
                },
            .simulate = oriented,
            .statistic = "orientation",
            .analysis = {{"correction", "translate"}}};
}

} // namespace

std::vector<Model> sequentialModels() {
    return {interactionModel(true), interactionModel(false), infectionModel(), orientedModel()};
}

} // namespace stipple
