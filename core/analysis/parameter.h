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
};

/// One setting, declared once. Forms, flags and help are all made from this.
struct Parameter {
    enum class Kind {
        Choice,    ///< one of `choices`
        Bandwidth, ///< a positive number, or one of `choices`
        Lags,      ///< "1,2.5,4" or "FROM:TO:COUNT"
        Number,    ///< within `range`
        Text
    };

    /// The flag, without its dashes.
    std::string name;
    std::string label;
    Kind kind = Kind::Text;
    std::string help;
    Dimension dimension = Dimension::None;
    /// Empty where the data decide.
    std::string fallback = {};
    std::vector<Choice> choices = {};
    Interval range = {};
    /// Forms keep it folded away.
    bool advanced = false;
    /// For a default that depends on other settings; an empty answer leaves `fallback`.
    std::function<std::string(const Settings&)> fallbackGiven = {};
    /// Why it has no effect under these settings, or nothing if it has.
    std::function<std::string(const Settings&)> whyIdle = {};

    std::string valueIn(const Settings& settings) const;

    // These throw SettingError if the value is not of their kind.
    std::string choiceIn(const Settings& settings) const;
    double numberIn(const Settings& settings) const;
    /// Ascending and distinct; empty if none are given.
    std::vector<double> lagsIn(const Settings& settings) const;
    /// Exactly `count` numbers between commas.
    std::vector<double> numbersIn(const Settings& settings, std::size_t count) const;

    std::vector<std::string> choiceNames() const;
};

/// The value of a setting, or nothing.
std::string settingOf(const Settings& settings, std::string_view name);

} // namespace stipple
