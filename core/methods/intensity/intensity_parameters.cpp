#include "core/methods/intensity/intensity_parameters.h"

#include "core/base/text.h"

namespace stipple {
namespace {

using Kind = Parameter::Kind;

/// Marks a parameter as applying only to the fitted intensity, or only to one of its models in time.
Parameter fitted(Parameter parameter, const std::string& timeModel = {}) {
    parameter.hiddenWhenIdle = true;
    parameter.needsTimes = parameter.needsTimes || !timeModel.empty();
    parameter.whyIdle = [timeModel](const Settings& settings) -> std::string {
        if (IntensitySource::in(settings).kind != "kernel") {
            return "It applies only to the intensity \"kernel\".";
        }
        return timeModel.empty() || intensityParameters().timeModel.valueIn(settings) == timeModel
                   ? ""
                   : "It applies only to the model \"" + timeModel + "\" in time.";
    };
    return parameter;
}

IntensityParameters declare() {
    const Choice scott{"scott", "Scott"};
    const Choice likelihood{"likelihood", "Likelihood"};
    const std::vector<Choice> yesOrNo{{"yes", "Yes"}, {"no", "No"}};
    const std::string width = ": the Gaussian's standard deviation, or how far the other kernels reach.";
    return {
        .source = {.name = "intensity",
                   .label = "Intensity",
                   .kind = Kind::Intensity,
                   .help = "The rate of events, per area and time, by which pairs are reweighted so that a "
                           "trend is not mistaken for clustering: constant, a number, kernel (fitted to the "
                           "events), population, column:NAME, "
                           "raster:FILE, fit:FILE for the JSON of a fit, or formula:EXPR in "
                           "x and y as on the map, t, and the period's ends t0 and t1.",
                   .fallback = "constant"},
        .scaling = {.name = "intensity-scaling",
                    .label = "Scale",
                    .kind = Kind::Choice,
                    .help = "Take the values as they are, or as a shape, such as a population, to be scaled "
                            "to the number of events.",
                    .fallback = "given",
                    .choices = {{"given", "As given"}, {"count", "To the number of events"}},
                    .hiddenWhenIdle = true,
                    .whyIdle =
                        [](const Settings& settings) {
                            const std::string kind = IntensitySource::in(settings).kind;
                            return kind == "column" || kind == "raster" || kind == "formula"
                                       ? ""
                                       : "It applies only to a column, raster or formula.";
                        }},
        .columnHolds =
            {.name = "intensity-column-holds",
             .label = "The column holds",
             .kind = Kind::Choice,
             .help = "Whether the column has the whole intensity, or that in space or in time "
                     "alone, per area or per time. The whole intensity is then the product of the two, "
                     "divided by the number of events. A part that is not given is taken as constant.",
             .fallback = "whole",
             .choices = {{"whole", "The whole intensity"},
                         {"space", "The intensity in space"},
                         {"time", "The intensity in time"}},
             .hiddenWhenIdle = true,
             .needsTimes = true,
             .whyIdle =
                 [](const Settings& settings) {
                     return IntensitySource::in(settings).kind == "column"
                                ? ""
                                : "It applies only to an intensity from a column.";
                 }},
        .timeColumn =
            {.name = "intensity-time-column",
             .label = "Column for time",
             .kind = Kind::Column,
             .help = "The column with the intensity in time, beside one with that in space.",
             .hiddenWhenIdle = true,
             .needsTimes = true,
             .whyIdle =
                 [](const Settings& settings) {
                     return IntensitySource::in(settings).kind == "column" &&
                                    settingOf(settings, "intensity-column-holds") == "space"
                                ? ""
                                : "It applies only together with a column that holds the intensity in space.";
                 }},
        .spaceBandwidth = fitted({.name = "intensity-space-bandwidth",
                                  .label = "Smoothing in space",
                                  .kind = Kind::Bandwidth,
                                  .help = "How far each event is spread to fit the intensity" + width,
                                  .dimension = Dimension::Length,
                                  .fallback = scott.name,
                                  .choices = {scott, {"diggle", "Diggle"}, likelihood}}),
        .timeModel = fitted({.name = "intensity-time-model",
                             .label = "Model in time",
                             .kind = Kind::Choice,
                             .help = "A kernel suits any trend. On the log scale it follows an epidemic's "
                                     "sharp rise and long tail. The regression fits seasons.",
                             .fallback = "kernel",
                             .choices = {{"kernel", "Kernel"},
                                         {"log-kernel", "Kernel on log time"},
                                         {"harmonic", "Harmonic regression"}},
                             .needsTimes = true}),
        .timeBandwidth = fitted({.name = "intensity-time-bandwidth",
                                 .label = "Smoothing in time",
                                 .kind = Kind::Bandwidth,
                                 .help = "How far in time each event is spread to fit the intensity" + width,
                                 .dimension = Dimension::Time,
                                 .fallback = scott.name,
                                 .choices = {scott, likelihood}},
                                "kernel"),
        .logBandwidth =
            fitted({.name = "intensity-log-bandwidth",
                    .label = "Smoothing in log time",
                    .kind = Kind::Bandwidth,
                    .help = "How far each event is spread in the natural logarithm of time" + width,
                    .fallback = scott.name,
                    .choices = {scott, likelihood}},
                   "log-kernel"),
        .logOrigin = fitted(
            {.name = "intensity-log-origin",
             .label = "Log time counts from",
             .help = "When the outbreak began, as a number or date before the first event. By default 0 for "
                     "plain positive times, and otherwise a twentieth of the period before its start."},
            "log-kernel"),
        .cycle = fitted({.name = "intensity-cycle",
                         .label = "Cycle",
                         .kind = Kind::Number,
                         .help = "The length of the season. By default a year, for times in a known unit "
                                 "that span one; otherwise the period.",
                         .dimension = Dimension::Time,
                         .range = {1e-15, 1e15}},
                        "harmonic"),
        .harmonics = fitted({.name = "intensity-harmonics",
                             .label = "Harmonics",
                             .kind = Kind::Number,
                             .help = "How many pairs of sine and cosine shape the season.",
                             .fallback = "2",
                             .range = {0, 12}},
                            "harmonic"),
        .trend = fitted({.name = "intensity-trend",
                         .label = "Trend",
                         .kind = Kind::Choice,
                         .help = "Lets the logarithm of the rate rise or fall steadily.",
                         .fallback = "yes",
                         .choices = yesOrNo},
                        "harmonic"),
        .weekdays = fitted(
            {.name = "intensity-weekdays",
             .label = "Day of the week",
             .kind = Kind::Choice,
             .help =
                 "Gives each day of the week a factor of its own. Times without a unit are taken as days.",
             .fallback = "no",
             .choices = yesOrNo},
            "harmonic"),
        .kernel = fitted({.name = "intensity-kernel",
                          .label = "Kernel of the intensity",
                          .kind = Kind::Choice,
                          .help = "The shape in which each event is spread. The product of two Epanechnikov "
                                  "kernels has a square base.",
                          .fallback = "gaussian",
                          .choices = {{"gaussian", "Gaussian"},
                                      {"quartic", "Quartic"},
                                      {"epanechnikov", "Product Epanechnikov"}},
                          .advanced = true}),
        .ownEvent = fitted({.name = "intensity-own-event",
                            .label = "Intensity at an event",
                            .kind = Kind::Choice,
                            .help = "Whether an event adds to the intensity at itself. That biases "
                                    "statistics downwards, but keeps lone events from dominating them.",
                            .fallback = "leave-out",
                            .choices = {{"leave-out", "From the others"}, {"keep", "From all events"}},
                            .advanced = true}),
        .sums = fitted({.name = "intensity-sums",
                        .label = "Sums of the intensity",
                        .kind = Kind::Choice,
                        .help = "Add up the kernels one by one, or on a lattice by the FFT, which is far "
                                "quicker and changes the intensity by about a thousandth. By default the "
                                "lattice is used above 20,000 events.",
                        .choices = {{"exact", "Exact"}, {"binned", "On a lattice"}},
                        .advanced = true})};
}

} // namespace

IntensitySource IntensitySource::of(const std::string& value) {
    if (parseNumber(value)) {
        return {"number", value};
    }
    const std::size_t colon = value.find(':');
    return {value.substr(0, colon),
            colon == std::string::npos ? "" : std::string(trimmed(value.substr(colon + 1)))};
}

std::vector<Parameter> IntensityParameters::shaping() const {
    return {scaling, spaceBandwidth, timeModel, timeBandwidth, logBandwidth, logOrigin,
            cycle,   harmonics,      trend,     weekdays,      kernel};
}

std::vector<Parameter> IntensityParameters::all(const std::string& fallback) const {
    std::vector<Parameter> list =
        concatenated({{source, columnHolds, timeColumn}, shaping(), {ownEvent, sums}});
    list.front().fallback = fallback;
    return list;
}

const IntensityParameters& intensityParameters() {
    static const IntensityParameters declared = declare();
    return declared;
}

} // namespace stipple
