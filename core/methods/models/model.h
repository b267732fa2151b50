#pragma once

#include "core/analysis/form_hints.h"
#include "core/base/parameter.h"
#include "core/geometry/pattern.h"
#include "core/simulators/realisation.h"

#include <memory>

namespace stipple {

class ModelSettings;
class PatternCache;
struct Theory;

/// The sizes to which a model's typical settings are scaled.
struct Extent {
    double area;
    double duration;
    /// The root of the area, or the window's shorter side if that is less.
    double side;

    double volume() const { return area * duration; }
};

/// Settings that show a model at its most typical, or show one particular side of it.
struct Preset {
    std::string label;
    Settings settings;
};

struct ModelRun {
    Realisation realisation;
    /// Null where it has no closed form.
    std::shared_ptr<const Theory> theory = {};
};

/// One model of events, declared once.
struct Model {
    std::string name;
    std::string label;
    std::string help;
    std::vector<Parameter> parameters;
    /// The values of the parameters without a default of their own. They may follow those that are given.
    std::function<Settings(const Extent&, const Settings&)> typical;
    /// The first is the typical one.
    std::function<std::vector<Preset>(const Extent&)> presets;
    std::function<ModelRun(const ModelSettings&, const Stage&)> simulate;
    /// The statistic that shows the model well, and that statistic's settings.
    std::string statistic = "product-density";
    Settings analysis = {{"space-bandwidth", "stoyan"}};
    Domain domain = Domain::SpaceTime;
    /// Its events ignore each other, so that statistics have their Poisson values, given the intensity.
    bool independent = false;
};

const std::vector<Model>& models();

/// Throws SettingError if there is none of that name.
const Model& modelNamed(std::string_view name);

/// All that it takes to simulate a pattern again.
struct Recipe {
    const Model* model = nullptr;
    /// Its window and period are used, and its events only for a fitted intensity. It may have none.
    std::shared_ptr<const PatternCache> frame;
    Settings settings = {};
    std::uint64_t seed = 1;
    std::uint64_t replicate = 0;
};

Extent extentOf(const Pattern& pattern);

/// The recipe's settings, with the defaults and typical values of the others.
Settings completeSettings(const Recipe& recipe);

/// For the sliders of the recipe's model, about its typical values.
SliderScales sliderScales(const Recipe& recipe);

/// A simulated pattern, and what it remembers.
struct Simulation {
    Recipe recipe;
    /// In order of time.
    Realisation realisation;
    std::shared_ptr<const Theory> theory;
    /// The settings that had an effect, defaults included.
    Settings settings;
    /// The settings that were given but had no effect, each with the reason.
    Settings idleSettings;
};

/// The same on any number of threads. Throws SettingError or DataError, and Cancelled if the task is stopped.
Simulation simulate(const Recipe& recipe, const Task& task = {});

} // namespace stipple
