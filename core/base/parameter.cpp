#include "core/base/parameter.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

#include <cmath>

namespace stipple {
namespace {

constexpr std::size_t mostLags = 1024;

/// Empty if any part is not a number.
std::vector<double> numbersBetween(std::string_view text, char separator) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, separator)) {
        const std::optional<double> number = parseNumber(part);
        if (!number) {
            return {};
        }
        numbers.push_back(*number);
    }
    return numbers;
}

/// Empty if the text is not FROM:TO:COUNT, or that and ":log" with a start above zero.
std::vector<double> evenlySpaced(std::string_view text) {
    constexpr std::string_view suffix = ":log";
    const bool logarithmic = text.ends_with(suffix);
    const std::vector<double> parts =
        numbersBetween(text.substr(0, text.size() - (logarithmic ? suffix.size() : 0)), ':');
    if (parts.size() != 3 || parts[2] < 1 || parts[2] != std::floor(parts[2]) ||
        !(parts[2] == 1 ? parts[0] == parts[1] : parts[0] < parts[1]) || (logarithmic && parts[0] <= 0)) {
        return {};
    }
    std::vector<double> lags(std::size_t(std::min(parts[2], double(mostLags + 1))), parts[0]);
    for (std::size_t k = 1; k < lags.size(); ++k) {
        const double share = double(k) / double(lags.size() - 1);
        lags[k] = logarithmic && share < 1 ? parts[0] * std::pow(parts[1] / parts[0], share)
                                           : std::lerp(parts[0], parts[1], share);
        // 0.1:0.5:5 is to give 0.3, not its neighbour 0.30000000000000004.
        const double tidy = *parseNumber(roundedText(lags[k], 12));
        lags[k] = std::abs(tidy - lags[k]) < (logarithmic ? 1e-14 : 5e-16) * tidy && k + 1 < lags.size()
                      ? tidy
                      : lags[k];
    }
    return lags;
}

} // namespace

std::string settingOf(const Settings& settings, std::string_view name) {
    const auto found = settings.find(name);
    return found == settings.end() ? "" : std::string(trimmed(found->second));
}

std::string Parameter::valueIn(const Settings& settings) const {
    std::string value = settingOf(settings, name);
    if (value.empty() && fallbackGiven) {
        value = fallbackGiven(settings);
    }
    return value.empty() ? fallback : value;
}

std::vector<std::string> Parameter::choiceNames() const {
    std::vector<std::string> names;
    names.reserve(choices.size());
    for (const Choice& choice : choices) {
        names.push_back(choice.name);
    }
    return names;
}

std::string Parameter::choiceIn(const Settings& settings) const {
    std::string value = valueIn(settings);
    if (!value.empty() &&
        std::none_of(choices.begin(), choices.end(), [&](const Choice& c) { return c.name == value; })) {
        throw SettingError(name, inQuotes(value) + " is not one of the choices." +
                                     suggestionFor(value, choiceNames()) + " Choose from " +
                                     joined(choiceNames(), ", ") + ".");
    }
    return value;
}

double Parameter::numberIn(const Settings& settings) const {
    const std::optional<double> number = parseNumber(valueIn(settings));
    if (!number || !range.contains(*number)) {
        const std::string from =
            range.low > 0 && range.low < 1e-10 ? "above zero" : "from " + roundedText(range.low, 12);
        throw SettingError(
            name,
            inQuotes(valueIn(settings)) + " cannot be used. Give a number " + from +
                (range.high < 1e15 || number > range.high ? " up to " + roundedText(range.high, 12) : "") +
                ".");
    }
    return *number;
}

std::size_t Parameter::countIn(const Settings& settings) const {
    const double number = numberIn(settings);
    if (number != std::floor(number)) {
        throw SettingError(name, inQuotes(valueIn(settings)) + " cannot be used. Give a whole number.");
    }
    return std::size_t(number);
}

bool Parameter::isOnIn(const Settings& settings) const {
    const std::string value = valueIn(settings);
    if (!value.empty() && value != "yes" && value != "no") {
        throw SettingError(name, inQuotes(value) + " cannot be used. Give yes or no.");
    }
    return value == "yes";
}

std::string Parameter::bandwidthIn(const Settings& settings) const {
    std::string value = valueIn(settings);
    if (!(parseNumber(value) > 0.0) && std::ranges::count(choices, value, &Choice::name) == 0) {
        throw SettingError(name, inQuotes(value) + " cannot be a bandwidth." +
                                     suggestionFor(value, choiceNames()) + " Give a number above zero, or " +
                                     joined(choiceNames(), ", ") + ".");
    }
    return value;
}

std::vector<double> Parameter::numbersIn(const Settings& settings, std::size_t count) const {
    std::vector<double> numbers = numbersBetween(valueIn(settings), ',');
    if (numbers.size() != count) {
        throw SettingError(
            name, inQuotes(valueIn(settings)) + " cannot be used. Give " +
                      (count == 1 ? "a number." : countText(count, "number") + " with commas between them."));
    }
    return numbers;
}

std::vector<double> Parameter::lagsIn(const Settings& settings) const {
    const std::string text = valueIn(settings);
    if (text.empty()) {
        return {};
    }
    std::vector<double> lags =
        text.find(':') == std::string::npos ? numbersBetween(text, ',') : evenlySpaced(text);
    if (lags.empty()) {
        throw SettingError(
            name, inQuotes(text) +
                      " is not a set of lags. Give a list such as 1,2.5,4, or "
                      "FROM:TO:COUNT with FROM below TO. For equal ratios add :log, and start above 0.");
    }
    if (lags.size() > mostLags) {
        throw SettingError(name, "That is too many lags. Give at most " + countText(mostLags, "lag") + ".");
    }
    std::sort(lags.begin(), lags.end());
    lags.erase(std::unique(lags.begin(), lags.end()), lags.end());
    if (lags.front() < std::min(range.low, 0.0)) {
        throw SettingError(name,
                           "The lag " + exactText(lags.front()) + " is negative. Give lags of 0 or more.");
    }
    return lags;
}

void requireKnown(const std::vector<Parameter>& parameters, const Settings& settings,
                  const std::string& owner) {
    for (const auto& [name, value] : settings) {
        if (std::ranges::count(parameters, name, &Parameter::name) == 0) {
            throw SettingError(name, owner + " has no such setting. Leave it out.");
        }
    }
}

std::string keyOf(const Settings& settings) {
    std::string key;
    for (const auto& [name, value] : settings) {
        key.append("\n").append(name).append(" ").append(value);
    }
    return key;
}

Settings settingsFor(const std::vector<Parameter>& parameters, Settings settings) {
    std::erase_if(settings, [&](const auto& setting) {
        return std::ranges::count(parameters, setting.first, &Parameter::name) == 0;
    });
    return settings;
}

Settings withDefaults(const std::vector<Parameter>& parameters, Settings settings) {
    for (const Parameter& parameter : parameters) {
        if (const std::string value = parameter.valueIn(settings); !value.empty()) {
            settings[parameter.name] = value;
        }
    }
    return settings;
}

void recordSettings(const std::vector<Parameter>& parameters, const Settings& given, const Settings& complete,
                    Settings& used, Settings& idle) {
    for (const Parameter& parameter : parameters) {
        const std::string whyIdle = parameter.whyIdle ? parameter.whyIdle(complete) : "";
        if (whyIdle.empty() && complete.contains(parameter.name)) {
            used.emplace(parameter.name, complete.at(parameter.name));
        } else if (!whyIdle.empty() && given.contains(parameter.name) && !used.contains(parameter.name)) {
            idle[parameter.name] = whyIdle;
        }
    }
}

std::vector<Parameter> withoutTimes(std::vector<Parameter> parameters) {
    std::erase_if(parameters, [](const Parameter& parameter) {
        return parameter.needsTimes || parameter.dimension == Dimension::Time;
    });
    return parameters;
}

} // namespace stipple
