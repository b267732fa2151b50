#pragma once

// What the declarations of the models share.

#include "core/methods/models/model.h"
#include "core/simulators/interaction.h"
#include "core/simulators/poisson.h"

namespace stipple {

/// A recipe's complete settings, read by name. Each reader throws SettingError for a value that cannot be
/// used.
class ModelSettings {
public:
    ModelSettings(const Recipe& recipe, Task task);

    const Recipe& recipe() const { return recipe_; }
    const Settings& all() const { return settings_; }
    std::string text(std::string_view name) const { return settingOf(settings_, name); }
    bool has(std::string_view name) const { return !text(name).empty(); }
    std::string choice(std::string_view name) const { return parameter(name).choiceIn(settings_); }
    double number(std::string_view name) const { return parameter(name).numberIn(settings_); }
    double radians(std::string_view name) const;
    double time(std::string_view name) const;
    std::vector<double> numbers(std::string_view name, std::size_t count) const {
        return parameter(name).numbersIn(settings_, count);
    }
    /// Nothing if it is left open.
    std::optional<std::size_t> count(std::string_view name = "count") const;
    PlaneOffset::Law law(std::string_view name) const;
    Combination combination(std::string_view name) const;
    /// The setting "recent".
    std::size_t recent() const;

    /// Outside the period the rate is as at the nearer end, and outside the window it is never below zero.
    Rate rate(const std::string& name) const;
    /// Raises the bound on the rate for a further attempt. Throws SettingError if the rate seems to be
    /// unbounded.
    void raiseBound(const RateExceeded& exceeded);

private:
    const Parameter& parameter(std::string_view name) const;

    const Recipe& recipe_;
    Settings settings_;
    Task task_;
    std::map<std::string, double> leastBounds_;
    int raises_ = 0;
};

/// A value as a setting, rounded to three digits.
std::string figure(double value);

/// The given number, or else this one.
double givenOr(const Settings& settings, std::string_view name, double otherwise);

/// A number above zero, with a slider about its typical value.
Parameter amount(const std::string& name, const std::string& label, const std::string& help,
                 Dimension dimension = Dimension::None);
/// A number in a range, with a slider over all of it.
Parameter bounded(const std::string& name, const std::string& label, const std::string& help, Interval range,
                  const std::string& fallback);
/// The first is the default.
Parameter oneOf(const std::string& name, const std::string& label, const std::string& help,
                const std::vector<Choice>& choices);
/// A number, formula, raster or fitted intensity.
Parameter rateParameter(const std::string& name, const std::string& label, const std::string& help);
Parameter combinationParameter(const std::string& name, const std::string& label,
                               const std::string& fallback);
Parameter recentParameter(const std::string& fallback);
Parameter advanced(Parameter parameter);
/// It applies only while the other setting has one of these values.
Parameter onlyWith(Parameter parameter, const std::string& other, const std::vector<std::string>& values);

/// "count", left open unless `required`.
Parameter countParameter(bool required = false);
/// "angle" and "ratio".
std::vector<Parameter> ellipseParameters(const std::string& subject);
/// "intensity" for a model of clusters, whose offspring it thins, with trendParameters().
std::vector<Parameter> thinningParameters();
/// The parameters that say how an "intensity" is fitted or scaled.
std::vector<Parameter> trendParameters();
/// "time-values", and with `rates` "max-intensity".
std::vector<Parameter> commonParameters(bool rates);

Model poissonModel();
std::vector<Model> clusterModels();
Model logGaussianModel();
Model planarLogGaussianModel();
std::vector<Model> sequentialModels();
std::vector<Model> triggeringModels();
std::vector<Model> planarModels();
std::vector<Model> sphereModels();

} // namespace stipple
