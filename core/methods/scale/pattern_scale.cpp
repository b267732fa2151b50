#include "core/methods/scale/pattern_scale.h"

#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {
namespace {

constexpr double interactionLevel = 0.05;

/// The rung at about a quarter of the last one, or `otherwise` if there is none.
double quarterRung(const std::vector<double>& rungs, double otherwise) {
    const auto above = rungs.empty() ? rungs.end() : std::ranges::upper_bound(rungs, rungs.back() / 3.9);
    const auto firstPositive = std::ranges::upper_bound(rungs, 0.0);
    return firstPositive == rungs.end() ? otherwise
           : above > firstPositive      ? *std::prev(above)
                                        : *firstPositive;
}

/// The peak's distance, unless most pairs within it share their place. The next distances are then often mere
/// geocoding noise, so this is the first distance with twice as many pairs as share a place, or else the
/// last.
std::optional<double> distanceBeyondOnePlace(const ScaleTest& test) {
    const double atOnePlace = test.distances.front() == 0 ? test.pairsWithin.front() : 0;
    std::size_t row = test.peak / test.delays.size();
    while (row + 1 < test.distances.size() && test.pairsWithin[row] < 2 * atOnePlace) {
        ++row;
    }
    return test.distances[row] > 0 ? std::optional(test.distances[row]) : std::nullopt;
}

} // namespace

std::shared_ptr<const MultiscaleTests> multiscaleOf(const PatternCache& cache, const Settings& settings,
                                                    const Task& task, double blockLength) {
    const std::size_t shuffles = shufflesParameter().countIn(settings);
    const std::string key =
        joined({"multiscale", std::to_string(shuffles), std::to_string(seedParameter().countIn(settings)),
                exactText(blockLength)},
               " ");
    return cache.memo().get(key, [&] {
        return multiscaleTests(cache.pattern(), blockLength, shuffles, testStream(settings), task);
    });
}

InteractionVerdict verdictOf(const MultiscaleTests& tests) {
    return tests.ofAllPairs.pValue() > interactionLevel     ? InteractionVerdict::None
           : tests.ofLaterPairs.pValue() > interactionLevel ? InteractionVerdict::Doubtful
                                                            : InteractionVerdict::Found;
}

std::string PatternScale::text() const {
    return exactText(distance) + "," + exactText(delay);
}

PatternScale suggestedScale(const Pattern& pattern, const MultiscaleTests& tests) {
    const ScaleTest& all = tests.ofAllPairs;
    const double anyDistance = *parseNumber(roundedText(pattern.diameter() / 20, 1));
    if (verdictOf(tests) != InteractionVerdict::Found) {
        return {quarterRung(all.distances, anyDistance),
                quarterRung(all.delays, *parseNumber(roundedText(pattern.period().length() / 20, 1))),
                std::nullopt, verdictOf(tests) == InteractionVerdict::Doubtful};
    }
    // A lag of 0 gives the other lags nothing to follow.
    const ScaleTest& test = all.peakDelay() > 0 ? all : tests.ofLaterPairs;
    return {distanceBeyondOnePlace(test).value_or(anyDistance), test.peakDelay(), all.pValue()};
}

const Parameter& scaleParameter() {
    static const Parameter declared{
        .name = "scale",
        .label = "Scale",
        .help = "The distance and delay within which events count as close, as DISTANCE,DELAY, or auto for "
                "those that the overview finds. Lags, "
                "bandwidths and thresholds that are not given follow it, from the shortest lags on.",
        .advanced = true,
        .needsTimes = true};
    return declared;
}

Parameter automaticScaleParameter() {
    Parameter parameter = scaleParameter();
    parameter.fallback = automaticScale;
    return parameter;
}

std::optional<PatternScale> scaleOf(const Request& request) {
    const std::string given = scaleParameter().valueIn(request.settings);
    if (given.empty() || !request.cache.pattern().hasTimes()) {
        return std::nullopt;
    }
    if (given == automaticScale) {
        return suggestedScale(request.cache.pattern(), *multiscaleOf(request.cache, {}, request.task));
    }
    const std::vector<std::string_view> parts = split(given, ',');
    const PatternScale scale{parseNumber(parts.front()).value_or(0), parseNumber(parts.back()).value_or(0)};
    if (parts.size() != 2 || !(scale.distance > 0 && scale.delay > 0)) {
        throw SettingError(
            scaleParameter().name,
            inQuotes(given) +
                " is not a scale. Give a distance and a delay above zero, such as 0.2,7, or auto.");
    }
    return scale;
}

std::string scaleCaveat(const Request& request) {
    const bool chosenByHand =
        !settingOf(request.settings, "r").empty() && !settingOf(request.settings, "t").empty();
    const std::optional<PatternScale> scale = chosenByHand ? std::nullopt : scaleOf(request);
    if (scale && scale->doubtful) {
        return " The overview finds interaction only through pairs that share their time, which may be "
               "duplicates.";
    }
    return scale && scale->foundWith ? " This scale was chosen from the data, so a test at it gives too "
                                       "small a p-value. Rely on the overview's p = " +
                                           roundedText(*scale->foundWith) + "."
                                     : "";
}

Parameter thresholdParameter(Dimension dimension, const std::string& byDefault) {
    const bool space = dimension == Dimension::Length;
    return {.name = space ? "r" : "t",
            .label = space ? "Close in space: up to r" : "Close in time: up to t",
            .kind = Parameter::Kind::Amount,
            .help = "Choose it from what you know of the process, before you see the p-value. By default " +
                    byDefault,
            .dimension = dimension,
            .range = {0, 1e30}};
}

} // namespace stipple
