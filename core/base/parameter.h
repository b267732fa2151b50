#pragma once

#include "core/base/interval.h"

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace stipple {

/// Values by parameter name, as they would be typed on the command line. One that is absent has its default.
using Settings = std::map<std::string, std::string, std::less<>>;

enum class Dimension { None, Length, Time };

struct Choice {
    std::string name;
    std::string label;
    /// What a report cites if this is chosen.
    std::string reference = {};
};

/// One setting, declared once. Forms, flags and help are all made from this.
struct Parameter {
    enum class Kind {
        Choice,     ///< one of `choices`
        Bandwidth,  ///< a positive number, or one of `choices`
        Lags,       ///< "1,2.5,4", "FROM:TO:COUNT" or "FROM:TO:COUNT:log"
        Number,     ///< within `range`
        Amount,     ///< likewise, with a slider
        Angle,      ///< likewise, in degrees
        Range,      ///< "LOW,HIGH"
        Column,     ///< of the events' file
        Pair,       ///< two of the values that a result offers
        Intensity,  ///< as IntensitySource reads it
        Rate,       ///< likewise, for a model
        Covariates, ///< a list of them, each as CovariateSource reads it
        Switch,     ///< "yes" or "no", and a flag without a value
        Text
    };

    /// The flag, without its dashes.
    std::string name;
    std::string label;
    Kind kind = Kind::Text;
    std::string help;
    Dimension dimension = Dimension::None;
    /// The default; empty where the data decide.
    std::string fallback = {};
    std::vector<Choice> choices = {};
    Interval range = {};
    /// Forms keep it folded away.
    bool advanced = false;
    /// Its choices are kernels, which forms offer on a slider by their order.
    bool slides = false;
    /// Its value is a whole number.
    bool whole = false;
    /// Forms hide it while it has no effect, since it is a detail of a choice that was not taken.
    bool hiddenWhenIdle = false;
    /// It means nothing for a pattern without times. This need not be set for a length of time.
    bool needsTimes = false;
    /// Other methods use its name for something else, so its value does not carry over to or from them.
    bool standsAlone = false;
    /// The setting that loses its meaning when this one changes.
    std::string resets = {};
    /// For a default that depends on other settings; an empty answer leaves `fallback`.
    std::function<std::string(const Settings&)> fallbackGiven = {};
    /// Given the settings with their defaults, says why this one has no effect. It returns an empty text if
    /// it has one.
    std::function<std::string(const Settings&)> whyIdle = {};

    std::string valueIn(const Settings& settings) const;

    // These throw SettingError if the value is not of their kind.
    std::string choiceIn(const Settings& settings) const;
    double numberIn(const Settings& settings) const;
    std::size_t countIn(const Settings& settings) const;
    bool isOnIn(const Settings& settings) const;
    /// A number above zero, or the name of a selector.
    std::string bandwidthIn(const Settings& settings) const;
    /// Ascending and distinct; empty if none are given. None is negative, unless `range` allows it.
    std::vector<double> lagsIn(const Settings& settings) const;
    /// Exactly `count` numbers between commas.
    std::vector<double> numbersIn(const Settings& settings, std::size_t count) const;

    std::vector<std::string> choiceNames() const;
};

/// The value of a setting, or nothing.
std::string settingOf(const Settings& settings, std::string_view name);

/// Throws SettingError for a setting that is none of the parameters of `owner`.
void requireKnown(const std::vector<Parameter>& parameters, const Settings& settings,
                  const std::string& owner);

/// All the settings as one text, for use as the key of a cache.
std::string keyOf(const Settings& settings);

/// Those of the settings that belong to the parameters.
Settings settingsFor(const std::vector<Parameter>& parameters, Settings settings);

/// The settings with the defaults of those that are not given.
Settings withDefaults(const std::vector<Parameter>& parameters, Settings settings);

/// Adds to `used` each setting that has an effect, unless it is there already. Adds to `idle` each given
/// setting that has no effect, with the reason.
void recordSettings(const std::vector<Parameter>& parameters, const Settings& given, const Settings& complete,
                    Settings& used, Settings& idle);

/// The parameters without those that need times.
std::vector<Parameter> withoutTimes(std::vector<Parameter> parameters);

template <class Item = Parameter>
std::vector<Item> concatenated(std::initializer_list<std::vector<std::type_identity_t<Item>>> lists) {
    std::vector<Item> all;
    for (const std::vector<Item>& list : lists) {
        all.insert(all.end(), list.begin(), list.end());
    }
    return all;
}

} // namespace stipple
