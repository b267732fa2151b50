#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/named.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/models/model_settings.h"
#include "core/methods/models/several_types.h"
#include "core/simulators/whole_times.h"

#include <numeric>

namespace stipple {
namespace {

ModelRun withinBounds(const Recipe& recipe, ModelSettings& settings, RandomStream random, const Task& task) {
    const Pattern& pattern = recipe.frame->pattern();
    const Stage stage{pattern.window(), pattern.period(), random, task};
    for (;;) {
        try {
            return recipe.model->simulate(settings, stage);
        } catch (const RateExceeded& exceeded) {
            settings.raiseBound(exceeded);
        }
    }
}

/// By buckets of time, so that the work grows no faster than the events do.
void sortByTime(std::vector<Event>& events, Interval period) {
    const auto earlier = [](const Event& a, const Event& b) {
        return std::tie(a.time, a.place.x, a.place.y) < std::tie(b.time, b.place.x, b.place.y);
    };
    const std::size_t buckets = events.size() / 256 + 1;
    const auto bucketOf = [&](const Event& event) {
        return std::min(std::size_t(period.share(event.time) * double(buckets)), buckets - 1);
    };
    std::vector<std::ptrdiff_t> starts(buckets + 1);
    std::ranges::for_each(events, [&](const Event& event) { ++starts[bucketOf(event)]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Event> sorted = largeVector<Event>(events.size());
    std::ranges::for_each(events, [&](const Event& event) { sorted[--starts[bucketOf(event)]] = event; });
    forEachRange(buckets, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            std::sort(sorted.begin() + starts[k], sorted.begin() + starts[k + 1], earlier);
        }
    });
    events = std::move(sorted);
}

void orderTimes(const std::string& values, Interval period, std::vector<Event>& events) {
    sortByTime(events, period);
    // Some models draw whole times themselves.
    const bool whole =
        std::ranges::all_of(events, [](const Event& event) { return event.time == std::floor(event.time); });
    if (values != "continuous" && !whole) {
        const WholeTimes times(period);
        std::ranges::for_each(events, [&](Event& event) { event.time = times(event.time); });
        if (values == "distinct") {
            times.separate(events);
        }
    }
}

} // namespace

const std::vector<Model>& models() {
    static const std::vector<Model> all = [] {
        std::vector<Model> list = concatenated<Model>({{poissonModel()},
                                                       clusterModels(),
                                                       {logGaussianModel()},
                                                       sequentialModels(),
                                                       triggeringModels(),
                                                       planarModels(),
                                                       sphereModels()});
        std::ranges::for_each(list, [](Model& model) {
            model.parameters = concatenated({model.parameters, typeParameters()});
        });
        return list;
    }();
    return all;
}

const Model& modelNamed(std::string_view name) {
    return oneNamed(models(), name, "model");
}

Extent extentOf(const Pattern& pattern) {
    const Window& window = pattern.window();
    return {pattern.area(), pattern.period().length(),
            pattern.isOnSphere() ? pattern.sphereRadius()
                                 : std::min(std::sqrt(window.area()), window.bounds().shorterSide())};
}

Settings completeSettings(const Recipe& recipe) {
    Settings settings = withDefaults(recipe.model->parameters, recipe.settings);
    std::erase_if(settings, [](const auto& setting) { return trimmed(setting.second).empty(); });
    settings.merge(recipe.model->typical(extentOf(recipe.frame->pattern()), settings));
    return settings;
}

SliderScales sliderScales(const Recipe& recipe) {
    // The ranges follow the choices but not the numbers. Otherwise a slider's range would move while it is
    // dragged.
    Recipe plain = recipe;
    std::erase_if(plain.settings,
                  [](const auto& setting) { return parseNumber(setting.second).has_value(); });
    const Settings typical = completeSettings(plain);
    const Settings usual = completeSettings({recipe.model, recipe.frame});
    const Extent extent = extentOf(recipe.frame->pattern());
    SliderScales scales;
    for (const Parameter& parameter : recipe.model->parameters) {
        const double value = givenOr(typical, parameter.name, givenOr(usual, parameter.name, 0));
        if (parameter.kind == Parameter::Kind::Range) {
            scales[parameter.name] = {
                0, {0, 0.49 * (parameter.dimension == Dimension::Length ? extent.side : extent.duration)}};
        } else if (parameter.kind == Parameter::Kind::Amount && parameter.range.high <= 360) {
            scales[parameter.name] = {value, parameter.range};
        } else if (value > 0) {
            scales[parameter.name] = {value, {value / 10, value * 10}};
        }
    }
    return scales;
}

Simulation simulate(const Recipe& recipe, const Task& task) {
    const Model& model = *recipe.model;
    requireKnown(model.parameters, recipe.settings, model.name);
    const Pattern& frame = recipe.frame->pattern();
    if ((model.domain == Domain::Sphere) != frame.isOnSphere()) {
        throw DataError("The model " + model.name +
                        (frame.isOnSphere() ? " needs a flat map" : " is for the whole sphere") +
                        ". Choose a model that suits the pattern.");
    }
    task.report("Simulating", 0);
    ModelSettings settings(recipe, task);
    const std::string timeValues =
        model.domain == Domain::SpaceTime ? settings.choice("time-values") : "continuous";
    ModelRun run =
        runWithTypes(settings, RandomStream(recipe.seed).branch(recipe.replicate), [&](RandomStream random) {
            ModelRun once = withinBounds(recipe, settings, random, task);
            orderTimes(timeValues, frame.period(), once.realisation.events);
            return once;
        });
    if (timeValues == "distinct" &&
        !run.realisation.types.empty()) { // different types may still share a time
        WholeTimes(frame.period()).separate(run.realisation.events);
    }
    if (!frame.hasTimes()) {
        std::ranges::for_each(run.realisation.events, [](Event& event) { event.time = 0; });
    }
    Simulation simulation{recipe, std::move(run.realisation), run.theory, {}, {}};
    recordSettings(model.parameters, recipe.settings, settings.all(), simulation.settings,
                   simulation.idleSettings);
    return simulation;
}

} // namespace stipple
