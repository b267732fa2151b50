#include "core/methods/simulation/null_model.h"

#include "core/base/error.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/permutation.h"
#include "core/inference/time_lattice.h"
#include "core/methods/fits/shot_noise_fit.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/models/model.h"

namespace stipple {
namespace {

using CachePtr = std::shared_ptr<const PatternCache>;

constexpr const char* fittedCaution =
    "The null was fitted to these same events, which makes the test conservative: p tends to be too high.";

/// The setting at fault is the model's, which is not among those that the user gave.
std::vector<Event> simulated(const CachePtr& cache, const SavedModel& saved, RandomStream random,
                             const Task& task) {
    try {
        return simulate({saved.model, cache, saved.settings, random()}, task).realisation.events;
    } catch (const SettingError& error) {
        throw DataError("The model " + saved.model->name + " cannot be simulated in this window and period" +
                        (error.setting().empty() ? "" : " with its setting " + inQuotes(error.setting())) +
                        ". " + error.what());
    }
}

NullModel modelNull(const CachePtr& cache, const SavedModel& saved, std::string description,
                    std::string caution) {
    return {std::move(description), std::move(caution),
            [=](RandomStream random, const Task& task) { return simulated(cache, saved, random, task); },
            saved};
}

SavedModel poissonWith(const PatternCache& cache, const Settings& settings) {
    SavedModel saved{&modelNamed(cache.pattern().isOnSphere() ? "sphere-poisson" : "poisson")};
    saved.settings = settingsFor(saved.model->parameters, settings);
    saved.settings["count"] = std::to_string(cache.pattern().events().size());
    return saved;
}

/// An intensity that outlives the job that asked for it.
struct LastingIntensity {
    LastingIntensity(CachePtr owner, const Settings& settings)
        : cache(std::move(owner)), request{*cache, settings}, plan(request) {}

    CachePtr cache;
    Request request;
    IntensityPlan plan;
};

NullModel inhomogeneousNull(const CachePtr& cache, Settings settings, const Task& task) {
    const bool reweighted = IntensitySource::in(settings).isTrend();
    if (!reweighted) {
        settings["intensity"] = "kernel";
    }
    Result described;
    const Request request{*cache, settings, Precision::Exact, task};
    IntensityPlan(request).describe(described);
    described.settings.merge(settings); // selectors give way to their numbers
    const SavedModel saved = poissonWith(*cache, described.settings);
    if (IntensitySource::in(saved.settings).kind != "kernel") {
        return modelNull(cache, saved, "independent events with the given intensity", "");
    }
    NullModel null =
        modelNull(cache, saved, "independent events with the fitted intensity",
                  reweighted ? fittedCaution
                             : std::string(fittedCaution) +
                                   " But a trend that is finer than the smoothing counts as clustering.");
    null.warnings = described.warnings;
    null.draw = [intensity = std::make_shared<const LastingIntensity>(cache, saved.settings),
                 thinned = null.draw](RandomStream random, const Task& running) {
        const std::vector<Event> events =
            intensity->plan.model().drawn(intensity->cache->pattern().events().size(), random);
        return events.empty() ? thinned(random, running) : events;
    };
    return null;
}

NullModel shotNoiseNull(const CachePtr& cache, Settings settings, const Comparison& comparison,
                        const Task& task) {
    settings["duration"] = nullDurationParameter().valueIn(comparison.settings);
    const std::optional<Result> fit = estimate(shotNoiseFit(), {*cache, settings, Precision::Exact, task});
    task.check();
    NullModel null =
        modelNull(cache, fittedModel(*fit, *cache), "the fitted shot-noise model", fittedCaution);
    if (!fit->warnings.empty()) {
        null.warnings = {
            "The fit is doubtful: " + fit->warnings.back().substr(0, fit->warnings.back().find(". ")) +
            ". Make the fit yourself, with its own settings, and compare with that."};
    }
    return null;
}

NullModel givenNull(const CachePtr& cache, const Comparison& comparison, std::string_view path) {
    if (path.empty() && !comparison.model) {
        throw SettingError(nullParameter().name, "Name the file of the model's settings, as model:FILE.");
    }
    const SavedModel saved =
        path.empty() ? *comparison.model
                     : readModel(path.starts_with('{') ? InputFile::inMemory("The null", std::string(path))
                                                       : InputFile{path});
    return modelNull(cache, saved,
                     (saved.fitted ? "the fitted model " : "the model ") + inQuotes(saved.model->label),
                     "If its settings were fitted to these same events, the test is conservative.");
}

/// As the corners of a hull or box that was drawn round the events are.
bool hasEventsOnItsEdge(const Pattern& pattern) {
    return std::ranges::count_if(evenSample(pattern.events(), 5000), [&](const Event& event) {
               return pattern.window().distanceToBoundary(event.place) <= 1e-9 * pattern.window().diameter();
           }) >= 3;
}

/// Rounds the times, and deals out the data's rows, by which the events have their types.
NullModel likeTheData(NullModel null, const CachePtr& cache) {
    if (!cache->pattern().isOnSphere() && hasEventsOnItsEdge(cache->pattern())) {
        null.warnings.emplace_back(
            "Events lie on the window's very edge, as when it is their hull or box, and simulated ones do "
            "not. That makes the test reject too often. Give the real window, or fit Ripley-Rasson's.");
    }
    null.draw = [cache, draw = null.draw, lattice = TimeLattice(cache->pattern())](RandomStream random,
                                                                                   const Task& task) {
        const std::span<const Event> data = cache->pattern().events();
        std::vector<Event> events = draw(random.branch(0), task);
        const std::vector<std::uint32_t> order =
            randomOrder(std::max(events.size(), data.size()), random.branch(1));
        for (std::size_t k = 0; k < events.size(); ++k) {
            events[k] = {events[k].place, lattice(events[k].time),
                         data[order[k] * data.size() / order.size()].row};
        }
        return events;
    };
    return null;
}

NullModel nullOfKind(const CachePtr& cache, const Settings& intensity, const Comparison& comparison,
                     const Task& task) {
    const std::string given = nullParameter().valueIn(comparison.settings);
    const bool isModel = given == "model" || given.starts_with("model:");
    const std::string kind = isModel ? "model" : nullParameter().choiceIn(comparison.settings);
    if (!isNullFor(kind, cache->pattern())) {
        throw SettingError(nullParameter().name,
                           inQuotes(kind) +
                               (cache->pattern().isOnSphere() && kind != "permute-times" ? " needs a flat map"
                                                                                         : " needs times") +
                               ", which this pattern does not have. Choose another null, such as uniform.");
    }
    const bool fromColumn = IntensitySource::in(intensity).kind == "column";
    if (kind == "permute-times") {
        return {"the times shuffled among the places",
                fromColumn ? "Each place keeps its intensity from the column, which is right only if that "
                             "does not depend on time."
                           : "",
                [cache](RandomStream random, const Task& /*task*/) {
                    return withTimesShuffled(cache->pattern().events(), random);
                }};
    }
    if (fromColumn) {
        throw SettingError("intensity", "A column gives no intensity at simulated events. Use kernel, a "
                                        "formula or a raster, or shuffle the times.");
    }
    if (kind == "uniform") {
        NullModel null = modelNull(cache, poissonWith(*cache, {}), "as many uniform events", "");
        null.model.reset();
        return likeTheData(null, cache);
    }
    if (isModel) {
        return likeTheData(givenNull(cache, comparison,
                                     std::string_view(given).substr(std::min<std::size_t>(6, given.size()))),
                           cache);
    }
    return likeTheData(kind == "inhomogeneous" ? inhomogeneousNull(cache, intensity, task)
                                               : shotNoiseNull(cache, intensity, comparison, task),
                       cache);
}

} // namespace

const Parameter& nullParameter() {
    static const Parameter declared{
        .name = "null",
        .label = "Compare with",
        .kind = Parameter::Kind::Choice,
        .help = "What the simulations are drawn from: as many uniform events; as many from the intensity, or "
                "from a "
                "kernel estimate if that is constant; the times shuffled among the places; the shot-noise "
                "model fitted "
                "to the events; or as model:FILE the settings that a simulation or a fit has saved.",
        .fallback = "uniform",
        .choices = {{"uniform", "More than chance gives?"},
                    {"inhomogeneous", "More than place and season explain?"},
                    {"permute-times", "Do place and time interact?"},
                    {"shot-noise", "More than fitted outbreaks explain?"},
                    {"model:FILE", "More than a saved model explains?"}}};
    return declared;
}

bool isNullFor(std::string_view null, const Pattern& pattern) {
    return null == "permute-times" ? pattern.hasTimes()
           : null == "shot-noise"  ? pattern.suits(Domain::SpaceTime)
                                   : null != "inhomogeneous" || !pattern.isOnSphere();
}

const Parameter& nullDurationParameter() {
    static const Parameter declared = [] {
        Parameter parameter = *shotNoiseFit().find("duration");
        parameter.kind = Parameter::Kind::Number;
        parameter.hiddenWhenIdle = true;
        parameter.whyIdle = [](const Settings& settings) {
            return settingOf(settings, "null") == "shot-noise"
                       ? ""
                       : "It applies only to the null \"shot-noise\".";
        };
        return parameter;
    }();
    return declared;
}

NullModel makeNull(const CachePtr& cache, const Settings& settings, const Comparison& comparison,
                   const Task& task, Result& result) {
    Settings intensity = result.settings;
    intensity.insert(settings.begin(), settings.end());
    NullModel null = nullOfKind(cache, settingsFor(intensityParameters().all(), intensity), comparison, task);
    if (nullParameter().valueIn(comparison.settings) == "inhomogeneous") {
        recordSettings(intensityParameters().shaping(), settings, null.model->settings, result.settings,
                       result.idleSettings);
        std::erase_if(result.idleSettings,
                      [&](const auto& idle) { return result.settings.contains(idle.first); });
    }
    std::ranges::for_each(null.warnings, [&](const std::string& warning) { result.warn(warning); });
    return null;
}

} // namespace stipple
