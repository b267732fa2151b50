#include "core/analysis/method.h"

#include "core/base/error.h"
#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/theory_layer.h"

namespace stipple {

namespace {

void warnOfGaps(Result& result) {
    const std::span<const double> values = result.estimate().values();
    const auto gaps = std::ranges::count_if(values, [](double value) { return std::isnan(value); });
    if (gaps > 0 && result.axes[0].kind == Axis::Kind::Lag) {
        result.warn("The estimate is undefined in " + shareText(gaps, values.size(), "cell") +
                    ": the window or period is too small there for the edge correction, or there is nothing "
                    "to divide by, as at r = 0.");
    }
}

/// The plans that statistics share record more settings than those without times have.
void dropIdleSettings(const Method& statistic, const Request& request, Result& result) {
    const std::vector<Parameter> parameters = statistic.parametersFor(request.cache.pattern());
    result.settings = settingsFor(parameters, result.settings);
    for (const auto& [name, value] : request.settings) {
        if (std::ranges::count(parameters, name, &Parameter::name) == 0) {
            result.idleSettings[name] = "This pattern has no times.";
        }
    }
}

} // namespace

const Method& firstStatisticFor(const Pattern& pattern) {
    return methodNamed(pattern.isOnSphere() ? "sphere-product-density"
                       : pattern.hasTimes() ? "product-density"
                                            : "planar-k");
}

const Method& methodNamed(std::string_view name) {
    const auto found = std::ranges::find(analyses(), name, &Method::name);
    return found != analyses().end() ? **found : oneNamed(statistics(), name, "statistic");
}

const Parameter* Method::find(std::string_view parameter) const {
    const auto found = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const Parameter& p) { return p.name == parameter; });
    return found == parameters.end() ? nullptr : &*found;
}

std::optional<Result> estimate(const Method& statistic, const Request& request) {
    requireKnown(statistic.parameters, request.settings, statistic.name);
    request.cache.require(statistic.domain, statistic.name);
    try {
        const Settings complete = withDefaults(statistic.parameters, request.settings);
        Result result = statistic.compute(
            {request.cache, complete, request.precision, request.task, request.chosen, {}, request.sampling});
        recordSettings(statistic.parameters, request.settings, complete, result.settings,
                       result.idleSettings);
        if (statistic.domain != Domain::SpaceTime) {
            dropIdleSettings(statistic, request, result);
        }
        warnOfGaps(result);
        result.statistic = statistic.name;
        addTheory(request, result);
        return result;
    } catch (const Cancelled&) {
        return std::nullopt;
    }
}

void preparePreviews(const Method& statistic, const Request& request) {
    if (statistic.isSmoothed() && statistic.question != Question::Local) {
        statistic.compute({request.cache, withDefaults(statistic.parameters, request.settings),
                           Precision::Binning, request.task});
    }
}

} // namespace stipple
