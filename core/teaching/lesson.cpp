#include "core/teaching/lesson.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/run.h"
#include "core/methods/simulation/simulations.h"
#include "core/teaching/studies/simulation_study.h"

#include <nlohmann/json.hpp>

namespace stipple {
namespace {

using Json = nlohmann::json;

void requireKeys(const Json& object, const std::vector<std::string>& known) {
    if (!object.is_object()) {
        throw SettingError("", "Give an object in braces, with some of " + joined(known, ", ") + ".");
    }
    for (const auto& item : object.items()) {
        if (std::ranges::count(known, item.key()) == 0) {
            throw SettingError(item.key(), "There is no such key. Choose from " + joined(known, ", ") + ".");
        }
    }
}

std::string textIn(const Json& object, const std::string& key, bool required = false) {
    if (object.contains(key) ? !object[key].is_string() : required) {
        throw SettingError(key, "Give a text in quotation marks.");
    }
    return object.value(key, "");
}

Settings settingsIn(const Json& object, const std::string& key) {
    const Json given = object.value(key, Json::object());
    Settings settings;
    for (const auto& item : given.items()) {
        if (!given.is_object() || !(item.value().is_string() || item.value().is_number())) {
            throw SettingError(key, "Give an object in braces, whose values are texts or numbers.");
        }
        settings[item.key()] =
            item.value().is_string() ? item.value().get<std::string>() : item.value().dump();
    }
    return settings;
}

Settings settingsIn(const Json& object, const std::string& key, const std::vector<Parameter>& parameters,
                    const std::string& owner) {
    Settings settings = settingsIn(object, key);
    requireKnown(parameters, settings, owner);
    return settings;
}

std::vector<double> numbersIn(const Json& object, const std::string& key, std::size_t least) {
    const Json given = object.value(key, Json::array());
    if (object.contains(key) &&
        (!given.is_array() || given.size() < least || given.size() > least + 1 ||
         !std::all_of(given.begin(), given.end(), [](const Json& each) { return each.is_number(); }))) {
        throw SettingError(key, "Give a number for each axis, in brackets.");
    }
    return given.get<std::vector<double>>();
}

const Json& listIn(const Json& object, const std::string& key) {
    if (!object.contains(key) || !object[key].is_array() || object[key].empty()) {
        throw SettingError(key, "Give a list in brackets, with at least one entry.");
    }
    return object[key];
}

LessonPattern patternIn(const Json& json, const std::filesystem::path& folder) {
    requireKeys(json, {"title", "example", "events", "window", "input", "model", "settings", "seed"});
    LessonPattern pattern;
    if (json.contains("example")) {
        pattern.source = exampleNamed(textIn(json, "example")).source;
    } else if (json.contains("events")) {
        pattern.source.events = {folder / textIn(json, "events")};
    } else if (!json.contains("model")) {
        throw SettingError("patterns", "Give each an example, events or a model.");
    }
    if (json.contains("window")) {
        pattern.source.setWindow(InputFile{folder / textIn(json, "window")});
    }
    for (const auto& [name, value] : settingsIn(json, "input", inputParameters(), "The input")) {
        pattern.source.set(name, value);
    }
    pattern.source.title = textIn(json, "title");
    if (json.contains("model")) {
        const Model& model = modelNamed(textIn(json, "model"));
        pattern.model = {&model, settingsIn(json, "settings", model.parameters, model.name)};
    } else if (json.contains("settings")) {
        throw SettingError("settings",
                           "A pattern has these only with a model. Flags for reading it go under input.");
    }
    if (json.contains("seed") && !json["seed"].is_number_unsigned()) {
        throw SettingError("seed", "Give a whole number.");
    }
    pattern.seed = json.value("seed", pattern.seed);
    return pattern;
}

std::vector<std::string> controlsIn(const Json& json, const LessonStep& step) {
    std::vector<std::string> known(lessonBars.begin(), lessonBars.end());
    std::ranges::transform(step.statistic->parameters, std::back_inserter(known), &Parameter::name);
    if (const Model* model = step.patterns.front().model.model) {
        known.emplace_back("new seed");
        std::ranges::transform(model->parameters, std::back_inserter(known),
                               [](const Parameter& parameter) { return "model " + parameter.name; });
    }
    std::vector<std::string> controls;
    for (const Json& name : json) {
        if (!name.is_string() || std::ranges::count(known, name.get<std::string>()) == 0) {
            throw SettingError(
                "controls", inQuotes(name.is_string() ? name.get<std::string>() : name.dump()) +
                                " is not a control of this step. Choose from " + joined(known, ", ") + ".");
        }
        controls.push_back(name);
    }
    return controls;
}

/// Released versions opened lessons with such keys, so they give a warning and not an error.
void warnOfUnknownViews(const Settings& view, const std::string& where, std::vector<std::string>& warnings) {
    static const std::vector<std::string> known{"tab events",     "tab results",  "layer",
                                                "log axes",       "side by side", "exhibit",
                                                "colour",         "colours",      "size",
                                                "symbol",         "time as size", "before slab",
                                                "in slab",        "after slab",   "background",
                                                "coordinates",    "camera cube",  "camera second cube",
                                                "camera surface", "camera map",   "camera second map",
                                                "camera globe",   "moment"};
    for (const auto& [key, value] : view) {
        if (std::ranges::count(known, key) == 0) {
            warnings.push_back(where + ": " + inQuotes(key) +
                               " is not a key of view, and has no effect. Choose from " +
                               joined(known, ", ") + ".");
        }
    }
}

LessonStep stepIn(const Json& json, const LessonStep* before, const std::filesystem::path& folder) {
    requireKeys(json, {"title", "text", "try", "notice", "patterns", "statistic", "settings", "envelope",
                       "study", "pin", "select", "hold", "view", "controls"});
    LessonStep step;
    step.title = textIn(json, "title", true);
    step.text = textIn(json, "text");
    step.toTry = textIn(json, "try");
    step.toNotice = textIn(json, "notice");
    if (before != nullptr && !json.contains("patterns")) {
        step.patterns = before->patterns;
    } else {
        for (const Json& pattern : listIn(json, "patterns")) {
            step.patterns.push_back(patternIn(pattern, folder));
        }
    }
    const bool same = before != nullptr && !json.contains("statistic");
    step.statistic = same ? before->statistic : &methodNamed(textIn(json, "statistic", true));
    if (step.statistic->gives == PartKind::EventColumns) {
        throw SettingError("statistic", "That one colours the events. Ask for it under view, as colour.");
    }
    step.settings = settingsIn(json, "settings", step.statistic->parameters, step.statistic->name);
    if (same) {
        step.settings.insert(before->settings.begin(), before->settings.end());
    }
    if (json.contains("envelope")) {
        step.envelope = settingsIn(json, "envelope", envelopeParameters(), "An envelope");
    }
    if (json.contains("study")) {
        step.study = settingsIn(json, "study", simulationStudyParameters(), "A study");
        if (step.patterns.front().model.model == nullptr) {
            throw SettingError("study", "It needs a model as the first pattern.");
        }
    }
    if (json.contains("pin")) {
        step.pin = settingsIn(json, "pin", step.statistic->parameters, step.statistic->name);
        step.pin->insert(step.settings.begin(), step.settings.end());
    }
    step.select = numbersIn(json, "select", 2);
    step.hold = numbersIn(json, "hold", 1);
    step.view = settingsIn(json, "view");
    if (json.contains("controls")) {
        step.controls = controlsIn(json["controls"], step);
    }
    return step;
}

Dataset datasetOf(const LessonPattern& pattern, const Task& task) {
    const Model* model = pattern.model.model;
    if (model == nullptr) {
        return loadDataset(pattern.source, task);
    }
    const Recipe recipe{model, frameFor(*model, loadModelFrame(pattern.source, task)), pattern.model.settings,
                        pattern.seed};
    Dataset dataset = simulatedDataset(std::make_shared<const Simulation>(simulate(recipe, task)), task);
    if (!pattern.source.title.empty()) {
        dataset.name = dataset.source.title = pattern.source.title;
    }
    return dataset;
}

} // namespace

std::vector<ProjectFinding> LessonStep::load(const Task& task) const {
    std::vector<ProjectFinding> loaded;
    for (const LessonPattern& pattern : patterns) {
        loaded.push_back({std::make_shared<const Dataset>(datasetOf(pattern, task)),
                          statistic,
                          settings,
                          {envelope.value_or(Settings())}});
        loaded.back().dataset->cache->require(statistic->domain, statistic->name);
    }
    if (!select.empty()) {
        const Pattern& pattern = loaded.front().dataset->pattern();
        const std::span<const Event> events = pattern.events();
        const double speed =
            select.size() > 2 ? pattern.window().bounds().longerSide() / pattern.period().length() : 0;
        const auto nearest = std::ranges::min_element(events, {}, [&](const Event& event) {
            return std::hypot(event.place.x - select[0], event.place.y - select[1],
                              speed * (event.time - select.back()));
        });
        loaded.front().selection =
            std::make_shared<const Ranks>(Ranks{std::uint32_t(nearest - events.begin())});
    }
    return loaded;
}

Finding LessonStep::pinned(const Dataset& first, const Task& task) const {
    return pin ? run({first.cache, statistic, *pin}, {task}) : Finding();
}

Lesson readLesson(const InputFile& file) {
    std::string where = file.name();
    try {
        const Json json = Json::parse(
            readBytes(file, {}, 1 << 20), [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
                return depth < 10 ? true : throw SettingError("", "It is nested too deeply to be a lesson.");
            });
        requireKeys(json, {"title", "summary", "steps"});
        Lesson lesson{textIn(json, "title", true), textIn(json, "summary"), {}};
        for (const Json& step : listIn(json, "steps")) {
            where = file.name() + ", step " + std::to_string(lesson.steps.size() + 1);
            lesson.steps.push_back(
                stepIn(step, lesson.steps.empty() ? nullptr : &lesson.steps.back(), file.path.parent_path()));
            warnOfUnknownViews(lesson.steps.back().view, where, lesson.warnings);
        }
        return lesson;
    } catch (const Json::exception& error) {
        const std::string message = error.what();
        throw DataError(where + " is not JSON, as a lesson must be:" + message.substr(message.find(']') + 1) +
                        ".");
    } catch (const SettingError& error) {
        throw DataError(where + (error.setting().empty() ? "" : ", " + inQuotes(error.setting())) + ": " +
                        error.what());
    }
}

} // namespace stipple
