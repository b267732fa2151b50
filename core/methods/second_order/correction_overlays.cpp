#include "core/methods/second_order/correction_overlays.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

namespace stipple {
namespace {

Parameter overlaidCorrectionsParameter(const Parameter& correction) {
    return {.name = "overlay-corrections",
            .label = "Overlay the corrections",
            .help = "Further edge corrections to draw and tabulate beside the estimate: all, or some of " +
                    joined(correction.choiceNames(), ", ") + ", with commas between.",
            .advanced = true};
}

std::vector<Choice> correctionsWanted(const Parameter& correction, const Settings& settings) {
    const Parameter parameter = overlaidCorrectionsParameter(correction);
    const std::string given = parameter.valueIn(settings);
    std::vector<std::string_view> names = given.empty() ? std::vector<std::string_view>() : split(given, ',');
    for (std::string_view& name : names) {
        name = trimmed(name);
        if (given != "all" && std::ranges::count(correction.choices, name, &Choice::name) == 0) {
            throw SettingError(parameter.name, inQuotes(name) + " is not an edge correction." +
                                                   suggestionFor(name, correction.choiceNames()) +
                                                   " Give all, or some of " +
                                                   joined(correction.choiceNames(), ", ") + ".");
        }
    }
    std::vector<Choice> wanted = correction.choices;
    std::erase_if(wanted, [&](const Choice& choice) {
        return choice.name == correction.valueIn(settings) ||
               (given != "all" && std::ranges::count(names, choice.name) == 0);
    });
    return wanted;
}

} // namespace

void offerOverlaidCorrections(Method& statistic) {
    const auto found = std::ranges::find(statistic.parameters, "correction", &Parameter::name);
    if (found == statistic.parameters.end()) {
        return;
    }
    const Parameter correction = *found;
    statistic.parameters.insert(found + 1, overlaidCorrectionsParameter(correction));
    statistic.compute = [correction, compute = statistic.compute](const Request& request) {
        const std::vector<Choice> others = correctionsWanted(correction, request.settings);
        Outcome outcome = compute(request);
        if (request.precision == Precision::Replicate || request.inspect) {
            return outcome;
        }
        for (const Choice& other : others) {
            Request changed = request;
            changed.hints = nullptr;
            changed.settings[correction.name] = other.name;
            Layer estimate = outcome.values().layers.front();
            try {
                estimate = compute(changed).values().layers.front();
            } catch (const Error& error) {
                std::ranges::fill(estimate.values.values(), undefined);
                outcome.warn("There is no estimate with the correction " + inQuotes(other.name) + ". " +
                             error.what());
            }
            std::string name = "estimate_" + other.name;
            std::ranges::replace(name, '-', '_');
            outcome.values().layers.push_back({.name = name,
                                               .label = other.label,
                                               .unit = estimate.unit,
                                               .values = estimate.values,
                                               .overlaid = true});
        }
        return outcome;
    };
}

} // namespace stipple
