#include "core/methods/local/local_statistics.h"

#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/event_order.h"
#include "core/methods/local/local_band.h"
#include "core/methods/local/local_plan.h"
#include "core/methods/second_order/cell_pairs.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/simulation/null_model.h"

namespace stipple {
namespace {

/// The outcome then has only the lags, the settings used and the warnings.
Outcome handOverSurfaces(const LocalPlan& plan, const Request& request) {
    const Ranks chosen = request.events();
    Ranks ranks;
    std::ranges::transform(inOrderOfRows(request.cache.pattern(), chosen), std::back_inserter(ranks),
                           [&](std::size_t k) { return chosen[k]; });
    const Outcome frame = plan.outcomeWith(plan.factors());
    const std::size_t batch = std::max<std::size_t>(500'000 / plan.cells(), 1);
    for (std::size_t first = 0; first < ranks.size(); first += batch) {
        const std::span<const std::uint32_t> some =
            std::span(ranks).subspan(first, std::min(batch, ranks.size() - first));
        std::vector<Grid> surfaces(some.size());
        plan.forEachSurface(some, [&](std::size_t k, const Grid& surface) { surfaces[k] = surface; });
        if (!request.takeSurfaces({frame.values(), some, surfaces})) {
            break;
        }
    }
    return plan.outcomeWith(plan.factors());
}

std::string surfaceText(const Request& request) {
    const Ranks& chosen = *request.chosen;
    return (chosen.size() == 1 ? "This is the surface of event " +
                                     std::to_string(request.cache.pattern().events()[chosen.front()].row + 1)
                               : "This is the mean surface of " + countText(chosen.size(), "event")) +
           ".";
}

Outcome localSurface(const Method& statistic, const Request& request) {
    const LocalPlan plan(statistic, request);
    if (request.takeSurfaces) {
        return handOverSurfaces(plan, request);
    }
    const std::span<const Event> events = request.cache.pattern().events();
    const Grid own = request.chosen ? plan.meanOf(*request.chosen) : Grid();
    // Remembered, so that a click on an event costs only that event's pairs.
    const Grid all = plan.meanOfAll([&] {
        return *request.cache.memo().get(
            statistic.name + " " + plan.sums().intensity().key() + keyOf(request.settings), [&] {
                if (request.chosen && request.show) {
                    Outcome alone = plan.outcomeWith(own);
                    alone.preview = alone.interim = true;
                    alone.reading =
                        surfaceText(request) + " The global estimate to compare it with is on its way.";
                    request.show(std::move(alone));
                }
                return plan.meanOf(allEvents(request.cache.pattern()));
            });
    });
    const Grid global = tabulated(all.rows(), all.columns(), [&](std::size_t i, std::size_t j) {
        return all(i, j) * double(events.size()) / double(events.size() - 1);
    });
    Outcome outcome = plan.outcomeWith(request.chosen ? own : all);
    outcome.preview = request.sampling != nullptr && !request.sampling->exact();

    const std::string unit = outcome.values().layers.front().unit;
    outcome.values().derive(
        {"minus_global",
         "Minus the global estimate",
         unit,
         {},
         Layer::Role::Figure,
         Grid(all.rows(), all.columns())},
        [global](std::size_t cell, double value) { return value - global.values()[cell]; });
    outcome.values().layers.push_back({"global", "Global estimate", unit, global});
    if (!request.chosen) {
        outcome.reading =
            "This is the mean surface of all events. Click an event in any view to see its own, "
            "or select several with the box or lasso.";
        return outcome;
    }
    outcome.values().theoryLabel = "Global estimate";
    for (Layer& layer : outcome.values().layers) {
        if (layer.role == Layer::Role::Figure && layer.name != "minus_global") {
            layer.theory = layer.fromEstimate ? layer.following(global) : global;
        }
    }
    outcome.reading =
        surfaceText(request) + " " + readDeparture(outcome, "Above means more neighbours than chance gives.");
    addLocalBand(plan, outcome);
    return outcome;
}

Method declareLocal(const std::string& label, const std::string& help, const Method& global) {
    const std::string name = "local-" + global.name;
    return {.name = name,
            .label = label,
            .heading = headings::local,
            .help = help,
            .parameters = global.isSmoothed()
                              ? concatenated({axisParameters(Dimension::Length).all(),
                                              axisParameters(Dimension::Time).all(),
                                              weightParameters(),
                                              {covarianceCellParameter(), scaleParameter()}})
                              : concatenated({cylinderParameters(weightParameters()), {scaleParameter()}}),
            .compute =
                [&global](const Request& request) {
                    Outcome outcome = localSurface(localFormOf(global), request);
                    noteIdleCovariance(request, outcome);
                    return outcome;
                },
            .manual = "docs/local.md#surfaces",
            .references = concatenated<std::string>({global.references, {literature::lista}}),
            .takesSelection = true,
            .smoothedIn = global.smoothedIn,
            .isDensity = global.isDensity,
            .pairs = weightedPairs(),
            .globalForm = &global};
}

/// Null if it has none.
const Method* ownLocalForm(const Method& statistic) {
    const auto found = std::ranges::find_if(localStatistics(), [&](const Method& local) {
        return &local == &statistic || local.globalForm == &statistic;
    });
    return found == localStatistics().end() ? nullptr : &*found;
}

const Parameter& statisticParameter() {
    static const Parameter declared = [] {
        Parameter parameter{.name = "statistic",
                            .label = "Statistic",
                            .kind = Parameter::Kind::Choice,
                            .help = "The local statistic whose surfaces are compared.",
                            .fallback = localStatistics().front().name};
        for (const Method& statistic : localStatistics()) {
            parameter.choices.push_back({statistic.name, statistic.label});
        }
        return parameter;
    }();
    return declared;
}

/// The first local statistic has the parameters of all of them. A parameter is idle while a statistic without
/// it is chosen.
std::vector<Parameter> parametersOfAnyStatistic() {
    std::vector<Parameter> parameters = localStatistics().front().parameters;
    std::erase_if(parameters,
                  [](const Parameter& each) { return each.name == covarianceCellParameter().name; });
    for (Parameter& parameter : parameters) {
        parameter.whyIdle = [name = parameter.name,
                             own = parameter.whyIdle](const Settings& settings) -> std::string {
            const Method& statistic = chosenStatistic(settings);
            return statistic.find(name) == nullptr ? statistic.name + " has no such setting."
                   : own                           ? own(settings)
                                                   : "";
        };
    }
    return parameters;
}

Parameter declareCellLag(Dimension dimension) {
    const bool space = dimension == Dimension::Length;
    return {
        .name = space ? "near-r" : "near-t",
        .label = space ? "Distance" : "Time lag",
        .kind = Parameter::Kind::Number,
        .help =
            "The values are those at the lag nearest to this. By default that is a quarter of the way along.",
        .dimension = dimension,
        .range = {0, 1e30}};
}

} // namespace

const std::vector<Method>& localStatistics() {
    static const std::vector<Method> declared{
        declareLocal("Local product density",
                     "One event's own part of the product density, or the mean of several.",
                     oneNamed(productDensities(), "product-density", "statistic")),
        declareLocal("Local pair correlation",
                     "How many times more neighbours an event has at each lag than by chance.",
                     oneNamed(productDensities(), "pair-correlation", "statistic")),
        declareLocal("Local K", "How many other events lie within each distance and time lag of one event.",
                     oneNamed(kFunctions(), "k", "statistic"))};
    return declared;
}

const Method& localFormOf(const Method& statistic) {
    const Method* own = ownLocalForm(statistic);
    return own ? *own : localStatistics().front();
}

const Method& chosenStatistic(const Settings& settings) {
    return oneNamed(localStatistics(), statisticParameter().choiceIn(settings), "local statistic");
}

Method eventMethod(Method method) {
    method.parameters = concatenated({{statisticParameter()}, method.parameters, parametersOfAnyStatistic()});
    method.references.insert(method.references.begin(), literature::lista);
    method.takesSelection = true;
    method.basis = chosenStatistic;
    return method;
}

std::vector<Parameter> ownParametersOf(const Method& method) {
    if (!method.basis) { // its lags are those of the analysis beside it, or follow the scale
        std::vector<Parameter> own = method.parameters;
        std::erase_if(own, [](const Parameter& each) {
            return each.dimension != Dimension::None || each.name == scaleParameter().name;
        });
        return own;
    }
    return {method.parameters.begin() + 1, method.parameters.end() - std::ssize(parametersOfAnyStatistic())};
}

Settings withPatternChoices(Settings own, const std::string& scale, const Comparison& comparison) {
    const std::string null = settingOf(comparison.settings, nullParameter().name);
    if (std::ranges::count(nullOfEventsParameter().choiceNames(), null) > 0) {
        own.emplace(nullParameter().name, null);
    }
    if (!scale.empty()) {
        own.emplace(scaleParameter().name, scale);
    }
    return own;
}

Analysis eventAnalysis(const Method& method, const Analysis& beside, const Settings& own) {
    Settings settings;
    if (method.basis) {
        const Method& local = localFormOf(*beside.method);
        settings = settingsFor(ownLocalForm(*beside.method) ? local.parameters : weightParameters(),
                               beside.settings);
        settings.erase(covarianceCellParameter().name);
        settings[statisticParameter().name] = local.name;
    } else {
        settings = settingsFor(method.parameters, beside.settings);
        std::erase_if(settings, [&](const auto& each) {
            return beside.method->find(each.first)->kind != method.find(each.first)->kind;
        });
    }
    settings.merge(settingsFor(concatenated({ownParametersOf(method), {scaleParameter()}}), own));
    return {beside.cache, &method, settings};
}

const Parameter& cellLagParameter(Dimension dimension) {
    static const Parameter space = declareCellLag(Dimension::Length);
    static const Parameter time = declareCellLag(Dimension::Time);
    return dimension == Dimension::Length ? space : time;
}

} // namespace stipple
