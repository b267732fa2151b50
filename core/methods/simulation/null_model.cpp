#include "core/methods/simulation/null_model.h"

#include "core/analysis/literature.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/data/population.h"
#include "core/inference/permutation.h"
#include "core/inference/time_lattice.h"
#include "core/methods/fits/shot_noise_fit.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/models/model.h"
#include "core/methods/models/several_types.h"
#include "core/methods/types/two_types.h"

namespace stipple {
namespace {

using CachePtr = std::shared_ptr<const PatternCache>;

struct NullRequest {
    const CachePtr& cache;
    /// The statistic's settings of the intensity.
    Settings intensity;
    const Comparison& comparison;
    const Task& task;
    /// The statistic's settings of the types; empty if it has none.
    Settings types;
};

/// One choice of null, declared once.
struct NullKind {
    Choice choice;
    NullModel (*make)(const NullRequest&);
    bool needsTimes = false;
    bool needsFlatMap = false;
    /// It keeps the data's own places and times.
    bool shuffles = false;
    /// Its patterns have as many events as the data.
    bool keepsCount = false;
    /// It fits an intensity even where the statistic has none.
    bool fitsIntensity = false;
    bool needsTypes = false;
    bool needsPopulation = false;

    bool suits(const Pattern& pattern) const {
        return (pattern.hasTimes() || !needsTimes) && !(needsFlatMap && pattern.isOnSphere());
    }
};

constexpr std::string_view modelPrefix = "model:";

constexpr const char* fittedCaution =
    "The null was fitted to these same events, which makes the test conservative: p tends to be too high.";

/// The setting at fault is the model's, which is not among those that the user gave.
Realisation simulated(const CachePtr& cache, const SavedModel& saved, RandomStream random, const Task& task) {
    try {
        return simulate({saved.model, cache, saved.settings, random()}, task).realisation;
    } catch (const SettingError& error) {
        throw DataError("The model " + saved.model->name +
                        " cannot be simulated in this study area and period" +
                        (error.setting().empty() ? "" : " with its setting " + inQuotes(error.setting())) +
                        ". " + error.what());
    }
}

NullModel modelNull(const CachePtr& cache, const SavedModel& saved, std::string description,
                    std::string caution) {
    return {
        std::move(description), std::move(caution),
        [=](RandomStream random, const Task& task) { return simulated(cache, saved, random, task).events; },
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

NullModel uniformNull(const NullRequest& asked) {
    NullModel null = modelNull(asked.cache, poissonWith(*asked.cache, {}), "as many uniform events", "");
    null.model.reset();
    return null;
}

bool isColumn(const Settings& intensity) {
    return IntensitySource::in(intensity).kind == "column";
}

NullModel shuffledNull(const NullRequest& asked) {
    const IntensityParameters& parameters = intensityParameters();
    const std::string holds =
        isColumn(asked.intensity) ? parameters.columnHolds.choiceIn(asked.intensity) : "";
    if (holds == "time" || (holds == "space" && !parameters.timeColumn.valueIn(asked.intensity).empty())) {
        throw SettingError(holds == "time" ? parameters.columnHolds.name : parameters.timeColumn.name,
                           "A column of the intensity in time would stay with the places when the times are "
                           "shuffled, and the test would reject wrongly. Leave it out, since shuffling "
                           "allows for any trend in time, or give the intensity as a formula.");
    }
    return {.description = "the times shuffled among the places",
            .caution = holds == "whole"
                           ? "Each place keeps its intensity from the column, which is right only if that "
                             "does not depend on time."
                           : "",
            .draw = [cache = asked.cache](RandomStream random, const Task& /*task*/) {
                return withTimesShuffled(cache->pattern().events(), random);
            }};
}

NullModel labelsNull(const NullRequest& asked) {
    if (asked.types.empty()) {
        throw SettingError(nullParameter().name,
                           "Random labels change nothing in a statistic of all events. Choose one of two "
                           "types, such as k-difference, or another null.");
    }
    const Request request{*asked.cache, asked.types};
    const TwoTypes types(request, TwoTypes::Roles::FromAndTo);
    Ranks both;
    std::ranges::set_union(types.ranksOf(0), types.ranksOf(1), std::back_inserter(both));
    return {.description = "the two types shuffled among their events",
            .draw = [cache = asked.cache, both](RandomStream random, const Task& /*task*/) {
                const std::span<const Event> data = cache->pattern().events();
                std::vector<Event> events(data.begin(), data.end());
                const std::vector<std::uint32_t> order = randomOrder(both.size(), random);
                for (std::size_t k = 0; k < both.size(); ++k) {
                    events[both[k]].row = data[both[order[k]]].row;
                }
                return events;
            }};
}

NullModel populationNull(const NullRequest& asked) {
    const Population& population = requirePopulation(*asked.cache);
    return {.description = "as many people picked at random from the population",
            .caution = population.isAtPoints() ? ""
                                               : "People are taken to live evenly within each area, so towns "
                                                 "within an area count as clustering.",
            .draw = [cache = asked.cache, &population](RandomStream random, const Task& /*task*/) {
                std::vector<Event> events(cache->pattern().events().begin(), cache->pattern().events().end());
                std::ranges::for_each(events, [&](Event& event) { event.place = population.draw(random); });
                return events;
            }};
}

NullModel inhomogeneousNull(const NullRequest& asked) {
    if (IntensitySource::in(asked.intensity).kind == "population") {
        return populationNull(asked);
    }
    const CachePtr& cache = asked.cache;
    Settings settings = asked.intensity;
    const bool reweighted = IntensitySource::in(settings).isTrend();
    if (!reweighted) {
        settings["intensity"] = "kernel";
    }
    Outcome described;
    const Request request{*cache, settings, Precision::Exact, asked.task};
    IntensityPlan(request).describe(described);
    described.settings.merge(settings); // selectors give way to their numbers
    const SavedModel saved = poissonWith(*cache, described.settings);
    if (IntensitySource::in(saved.settings).kind != "kernel") {
        return modelNull(cache, saved, "independent events with the given intensity", "");
    }
    NullModel null =
        modelNull(cache, saved, "independent events with a smooth trend",
                  "Towns, seasons and all else that is finer than the smoothing count as clustering.");
    null.smoothed = true;
    null.warnings = described.warnings;
    null.draw = [intensity = std::make_shared<const LastingIntensity>(cache, saved.settings),
                 thinned = null.draw](RandomStream random, const Task& running) {
        const std::vector<Event> events =
            intensity->plan.model().drawn(intensity->cache->pattern().events().size(), random);
        return events.empty() ? thinned(random, running) : events;
    };
    return null;
}

NullModel shotNoiseNull(const NullRequest& asked) {
    const CachePtr& cache = asked.cache;
    Settings settings = asked.intensity;
    settings["duration"] = nullDurationParameter().valueIn(asked.comparison.settings);
    const Outcome fit = evaluate(shotNoiseFit(), {*cache, settings, Precision::Exact, asked.task});
    NullModel null =
        modelNull(cache, *fit.find<ModelFit>()->model, "the fitted shot-noise model", fittedCaution);
    if (!fit.warnings.empty()) {
        null.warnings = {
            "The fit is doubtful: " + fit.warnings.back().substr(0, fit.warnings.back().find(". ")) +
            ". Make the fit yourself, with its own settings, and compare with that."};
    }
    return null;
}

/// For each of a model's types, the data's rows that stand for it. The statistic's two types are the model's
/// first two, unless they have the names of others. The remaining types share the remaining rows.
std::vector<std::vector<std::uint32_t>> rowsOfModelTypes(const NullRequest& asked, std::size_t count) {
    const Request request{*asked.cache, asked.types};
    const TwoTypes types(request, TwoTypes::Roles::FromAndTo);
    const auto numberOf = [&](std::size_t which) {
        return types.name(which).size() == 1 ? std::size_t(types.name(which).front() - 'A') : count;
    };
    const bool named = numberOf(0) < count && numberOf(1) < count;
    const std::array ranks{types.ranksOf(0), types.ranksOf(1)};
    const std::span<const Event> data = asked.cache->pattern().events();
    std::array<std::vector<std::uint32_t>, 3> rows;
    for (std::uint32_t rank = 0; rank < data.size(); ++rank) {
        rows.at(std::ranges::binary_search(ranks[0], rank)   ? 0
                : std::ranges::binary_search(ranks[1], rank) ? 1
                                                             : 2)
            .push_back(data[rank].row);
    }
    std::vector<std::vector<std::uint32_t>> ofType(count, rows[2]);
    for (std::size_t which = 0; which < (ranks[0] == ranks[1] ? 1 : 2); ++which) {
        ofType[named ? numberOf(which) : which] = rows.at(which);
    }
    return ofType;
}

/// Makes the null keep the types that its model gives. A type for which the data have no row is left out.
void keepModelTypes(const NullRequest& asked, std::size_t count, NullModel& null) {
    null.givesRows = true;
    null.draw = [cache = asked.cache, saved = *null.model,
                 rows = rowsOfModelTypes(asked, count)](RandomStream random, const Task& task) {
        const Realisation made = simulated(cache, saved, random, task);
        std::vector<Event> events;
        for (std::size_t k = 0; k < made.events.size(); ++k) {
            if (const std::vector<std::uint32_t>& own = rows[made.types[k]]; !own.empty()) {
                events.push_back({made.events[k].place, made.events[k].time, own[k % own.size()]});
            }
        }
        return events;
    };
}

NullModel givenNull(const NullRequest& asked) {
    const CachePtr& cache = asked.cache;
    const Comparison& comparison = asked.comparison;
    const std::string given = nullParameter().valueIn(comparison.settings);
    const std::string_view path = std::string_view(given).substr(std::min(given.size(), modelPrefix.size()));
    if (path.empty() && !comparison.model) {
        throw SettingError(nullParameter().name, "Name the file of the model's settings, as model:FILE.");
    }
    const SavedModel saved =
        path.empty() ? *comparison.model
                     : readModel(path.starts_with('{') ? InputFile::inMemory("The null", std::string(path))
                                                       : InputFile{path});
    NullModel null = modelNull(
        cache, saved, (saved.fitted ? "the fitted model " : "the model ") + inQuotes(saved.model->label),
        "If its settings were fitted to these same events, the test is conservative.");
    const Parameter typeCount = typeParameters().front();
    if (!asked.types.empty() && !typeCount.valueIn(saved.settings).empty() &&
        typeCount.countIn(saved.settings) > 1) {
        keepModelTypes(asked, typeCount.countIn(saved.settings), null);
    }
    return null;
}

/// Whether events lie on the window's very edge, as they do at the corners of a hull or box that was drawn
/// round them.
bool hasEventsOnItsEdge(const Pattern& pattern) {
    return std::ranges::count_if(evenSample(pattern.events(), 5000), [&](const Event& event) {
               return pattern.window().distanceToBoundary(event.place) <= 1e-9 * pattern.window().diameter();
           }) >= 3;
}

/// Rounds the simulated times as the data's are, and unless the null has done so assigns the data's rows to
/// the events at random, which gives them their types.
NullModel likeTheData(NullModel null, const CachePtr& cache) {
    if (!cache->pattern().isOnSphere() && hasEventsOnItsEdge(cache->pattern())) {
        null.warnings.emplace_back(
            "Events lie on the study area's very edge, as when it is their hull or box, and simulated ones "
            "do "
            "not. That makes the test reject too often. Give the real study area, or fit Ripley-Rasson's.");
    }
    null.draw = [cache, draw = null.draw, givesRows = null.givesRows,
                 lattice = TimeLattice(cache->pattern())](RandomStream random, const Task& task) {
        const std::span<const Event> data = cache->pattern().events();
        std::vector<Event> events = draw(random.branch(0), task);
        const std::vector<std::uint32_t> order =
            randomOrder(std::max(events.size(), data.size()), random.branch(1));
        for (std::size_t k = 0; k < events.size(); ++k) {
            events[k] = {events[k].place, lattice(events[k].time),
                         givesRows ? events[k].row : data[order[k] * data.size() / order.size()].row};
        }
        return events;
    };
    return null;
}

/// A saved model comes last.
const std::vector<NullKind>& nullKinds() {
    static const std::vector<NullKind> all{
        {.choice = {"uniform", "More than chance gives?"}, .make = uniformNull, .keepsCount = true},
        {.choice = {"inhomogeneous", "More than a smooth trend explains?"},
         .make = inhomogeneousNull,
         .keepsCount = true,
         .fitsIntensity = true},
        {.choice = {shuffledTimes, interactionQuestion},
         .make = shuffledNull,
         .needsTimes = true,
         .shuffles = true,
         .keepsCount = true},
        {.choice = {randomLabels, "Do the two types lie differently?"},
         .make = labelsNull,
         .shuffles = true,
         .needsTypes = true},
        {.choice = {"population", "More than where people live explains?"},
         .make = populationNull,
         .keepsCount = true,
         .needsPopulation = true},
        {.choice = {"shot-noise", "More than fitted outbreaks explain?", literature::shotNoise},
         .make = shotNoiseNull,
         .needsTimes = true,
         .needsFlatMap = true},
        {.choice = {"model:FILE", "More than a saved model explains?"}, .make = givenNull}};
    return all;
}

std::vector<Choice> choicesOf(const std::function<bool(const NullKind&)>& wanted) {
    std::vector<Choice> choices;
    for (const NullKind& kind : nullKinds()) {
        if (wanted(kind)) {
            choices.push_back(kind.choice);
        }
    }
    return choices;
}

const NullKind& kindAskedFor(const Comparison& comparison, const Pattern& pattern) {
    const std::string given = nullParameter().valueIn(comparison.settings);
    if ((given + ":").starts_with(modelPrefix)) {
        return nullKinds().back();
    }
    const NullKind& kind = *std::ranges::find(nullKinds(), nullParameter().choiceIn(comparison.settings),
                                              [](const NullKind& each) { return each.choice.name; });
    if (!kind.suits(pattern)) {
        throw SettingError(
            nullParameter().name,
            inQuotes(given) +
                (kind.needsFlatMap && pattern.isOnSphere() ? " needs a flat map" : " needs times") +
                ", which this pattern does not have. Choose another null, such as uniform.");
    }
    return kind;
}

} // namespace

const Parameter& nullParameter() {
    static const Parameter declared{
        .name = "null",
        .label = "Compare with",
        .kind = Parameter::Kind::Choice,
        .help = "What the simulations are drawn from: as many uniform events; as many from the intensity, or "
                "from a "
                "kernel estimate if that is constant; the times shuffled among the places; the two types "
                "shuffled among their events; as many people from the population; the shot-noise "
                "model fitted "
                "to the events; or as model:FILE the settings that a simulation or a fit has saved.",
        .fallback = "uniform",
        .choices = choicesOf([](const NullKind& /*kind*/) { return true; })};
    return declared;
}

std::vector<Choice> nullsFor(const PatternCache& cache, const Method& statistic) {
    return choicesOf([&](const NullKind& kind) {
        return kind.suits(cache.pattern()) && (statistic.needsTypes || !kind.needsTypes) &&
               (cache.provenance().population || !kind.needsPopulation);
    });
}

Parameter nullOfEventsParameter() {
    Parameter parameter = nullParameter();
    parameter.choices = choicesOf(&NullKind::keepsCount);
    parameter.help = "Where the other events are drawn from: uniformly; from the intensity, or a kernel "
                     "estimate if that is constant; by shuffling their times; or from the population.";
    return parameter;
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
                   const Task& task, Outcome& outcome) {
    Settings intensity = outcome.settings;
    intensity.insert(settings.begin(), settings.end());
    const NullKind& kind = kindAskedFor(comparison, cache->pattern());
    if (kind.choice.name != shuffledTimes && isColumn(intensity)) {
        throw SettingError(
            "intensity",
            "A column gives no intensity at simulated or relabelled events. Use kernel, a formula or a "
            "raster. If the intensity does not depend on time, you can also shuffle the times.");
    }
    NullModel null =
        kind.make({cache, settingsFor(intensityParameters().all(), intensity), comparison, task,
                   settingsFor(TwoTypes::parameters(TwoTypes::Roles::FromAndTo), outcome.settings)});
    null.shuffles = kind.shuffles;
    null.shufflesTimes = kind.choice.name == shuffledTimes;
    null.question = kind.choice.label;
    if (!kind.shuffles) {
        null = likeTheData(std::move(null), cache);
    }
    if (kind.fitsIntensity && null.model) {
        recordSettings(intensityParameters().shaping(), settings, null.model->settings, outcome.settings,
                       outcome.idleSettings);
        std::erase_if(outcome.idleSettings,
                      [&](const auto& idle) { return outcome.settings.contains(idle.first); });
    }
    std::ranges::for_each(null.warnings, [&](const std::string& warning) { outcome.warn(warning); });
    return null;
}

} // namespace stipple
