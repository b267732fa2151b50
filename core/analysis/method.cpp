#include "core/analysis/method.h"

#include "core/base/text.h"
#include "core/base/vector_state.h"

#include <array>

namespace stipple {
namespace {

/// Statistics with and without times share their code, which also records settings that need times. This
/// removes those.
void dropSettingsOfTime(const Method& method, const Request& request, Outcome& outcome) {
    const std::vector<Parameter> parameters = method.parametersFor(request.cache.pattern());
    outcome.settings = settingsFor(parameters, outcome.settings);
    for (const auto& [name, value] : request.settings) {
        if (std::ranges::count(parameters, name, &Parameter::name) == 0) {
            outcome.idleSettings[name] = "This pattern has no times.";
        }
    }
}

void addTheory(const Grid& ratio, Tabulation& values) {
    if (ratio.values().empty()) {
        return;
    }
    Layer& estimate = values.layers.front();
    estimate.theory = tabulated(ratio.rows(), ratio.columns(), [&](std::size_t i, std::size_t j) {
        return ratio(i, j) * estimate.poisson(i, j);
    });
    for (Layer& layer : values.layers) {
        if (layer.fromEstimate) {
            layer.theory = layer.following(estimate.theory);
        }
    }
    values.layers.push_back({"theory", "The model's value", estimate.unit, estimate.theory});
}

} // namespace

std::string nameOf(Verb verb) {
    return std::array{"estimate", "test", "fit", "group", "overview", "scan", "map", ""}.at(
        std::size_t(verb));
}

std::string Method::commandName() const {
    const std::string prefix = nameOf(verb) + "-";
    return (verb == Verb::Scan || verb == Verb::Map || verb == Verb::Fit) && name.starts_with(prefix)
               ? name.substr(prefix.size())
               : name;
}

const Parameter* Method::find(std::string_view parameter) const {
    const auto found = std::ranges::find(parameters, parameter, &Parameter::name);
    return found == parameters.end() ? nullptr : &*found;
}

Outcome evaluate(const Method& method, const Request& request) {
    requireKnown(method.parameters, request.settings, method.name);
    request.cache.require(method.domain, method.basis ? method.basis(request.settings).name : method.name);
    releaseVectorRegisters();
    Request complete = request;
    if (request.cache.pattern().isOnSphere()) {
        complete.settings.insert(method.onSphere.begin(), method.onSphere.end());
    }
    complete.settings = withDefaults(method.parameters, complete.settings);
    if (request.show) {
        complete.show = [&](Outcome soFar) {
            soFar.settings = settingsFor(method.parameters, soFar.settings);
            request.show(std::move(soFar));
        };
    }
    Outcome outcome = method.compute(complete);
    recordSettings(method.parameters, request.settings, complete.settings, outcome.settings,
                   outcome.idleSettings);
    if (method.domain != Domain::SpaceTime) {
        dropSettingsOfTime(method, request, outcome);
    }
    if (const auto* values = outcome.find<LagValues>()) {
        warnOfGaps(*values, outcome);
    }
    if (const Theory* theory = request.cache.provenance().theory.get(); theory != nullptr && method.theory) {
        addTheory(method.theory(*theory, complete, outcome), outcome.values());
    }
    return outcome;
}

void warnOfGaps(const Tabulation& values, Outcome& outcome) {
    const std::span<const double> cells = values.estimate().values();
    const auto gaps = std::ranges::count_if(cells, [](double value) { return std::isnan(value); });
    if (gaps > 0 && values.axes[0].kind == Axis::Kind::Lag) {
        outcome.warn(
            "The estimate is undefined in " + shareText(gaps, cells.size(), "cell") +
            ": either no two points of the study area are that far apart, or the study area or period is too "
            "small for the edge correction at those lags, or the estimate divides by zero, as at r = 0.");
    }
}

} // namespace stipple
