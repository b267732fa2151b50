#include "core/base/text.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/models/model_settings.h"

namespace stipple {

std::string figure(double value) {
    return roundedText(value, 3);
}

double givenOr(const Settings& settings, std::string_view name, double otherwise) {
    const std::optional<double> number = parseNumber(settingOf(settings, name));
    return number > 0.0 ? *number : otherwise;
}

Parameter amount(const std::string& name, const std::string& label, const std::string& help,
                 Dimension dimension) {
    return {.name = name,
            .label = label,
            .kind = Parameter::Kind::Amount,
            .help = help,
            .dimension = dimension,
            .range = {1e-30, 1e30}};
}

Parameter bounded(const std::string& name, const std::string& label, const std::string& help, Interval range,
                  const std::string& fallback) {
    return {.name = name,
            .label = label,
            .kind = Parameter::Kind::Amount,
            .help = help,
            .fallback = fallback,
            .range = range};
}

Parameter oneOf(const std::string& name, const std::string& label, const std::string& help,
                const std::vector<Choice>& choices) {
    return {.name = name,
            .label = label,
            .kind = Parameter::Kind::Choice,
            .help = help,
            .fallback = choices.front().name,
            .choices = choices};
}

Parameter rateParameter(const std::string& name, const std::string& label, const std::string& help) {
    return {.name = name,
            .label = label,
            .kind = Parameter::Kind::Rate,
            .help = help + " A number, formula:EXPR in x, y, t, t0 and t1, raster:FILE, or kernel for that "
                           "fitted to the events."};
}

Parameter combinationParameter(const std::string& name, const std::string& label,
                               const std::string& fallback) {
    Parameter parameter =
        advanced(oneOf(name, label,
                       "Each earlier event gives a proposed event a chance of being accepted. This says how "
                       "those chances are combined.",
                       {{"min", "The least"}, {"max", "The greatest"}, {"product", "Their product"}}));
    parameter.fallback = fallback;
    return parameter;
}

Parameter recentParameter(const std::string& fallback) {
    return {.name = "recent",
            .label = "Earlier events that count",
            .kind = Parameter::Kind::Number,
            .help = "How many of the latest events affect a proposed event, or all.",
            .fallback = fallback,
            .range = {1, 1e9},
            .advanced = true};
}

Parameter advanced(Parameter parameter) {
    parameter.advanced = true;
    return parameter;
}

Parameter onlyWith(Parameter parameter, const std::string& other, const std::vector<std::string>& values) {
    parameter.hiddenWhenIdle = true;
    parameter.whyIdle = [=](const Settings& settings) {
        return std::ranges::count(values, settingOf(settings, other)) > 0
                   ? ""
                   : "It applies only where " + other + " is " + joined(values, " or ") + ".";
    };
    return parameter;
}

Parameter countParameter(bool required) {
    return {.name = "count",
            .label = required ? "Events" : "Fixed number of events",
            .kind = required ? Parameter::Kind::Amount : Parameter::Kind::Number,
            .help = required
                        ? "How many events to place."
                        : "Simulate exactly this many events. If it is left empty, their number is random.",
            .range = {1, mostSimulatedEvents},
            .advanced = !required,
            .whole = true};
}

std::vector<Parameter> ellipseParameters(const std::string& subject) {
    return {
        advanced(bounded("ratio", "Short over long axis",
                         "Below 1, " + subject + " elliptical. The scale in space is that of the long axis.",
                         {0.01, 1}, "1")),
        advanced(bounded("angle", "Long axis (degrees)",
                         "The direction of the long axis, anticlockwise from the x axis.", {0, 180}, "0"))};
}

std::vector<Parameter> thinningParameters() {
    return concatenated(
        {{advanced(rateParameter("intensity", "Intensity",
                                 "Events per area and time, in place of the offspring per parent."))},
         trendParameters()});
}

std::vector<Parameter> trendParameters() {
    std::vector<Parameter> parameters = intensityParameters().shaping();
    std::ranges::transform(parameters, parameters.begin(), advanced);
    return parameters;
}

std::vector<Parameter> commonParameters(bool rates) {
    std::vector<Parameter> list{advanced(oneOf(
        "time-values", "Times",
        "Whether times are continuous, or whole numbers that share the period equally, as days do.",
        {{"continuous", "Continuous"}, {"whole", "Whole numbers"}, {"distinct", "Whole, without repeats"}}))};
    if (rates) {
        list.push_back({.name = "max-intensity",
                        .label = "Highest intensity",
                        .kind = Parameter::Kind::Number,
                        .help = "A bound for an intensity that varies. By default it is found from a grid, "
                                "which can miss a very narrow peak.",
                        .range = {1e-30, 1e30},
                        .advanced = true});
    }
    return list;
}

} // namespace stipple
