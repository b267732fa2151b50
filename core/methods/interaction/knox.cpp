// Knox's test: the number of pairs that are close in both space and time.

#include "core/base/text.h"
#include "core/methods/interaction/shuffle_test.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/pairs/kernel_sums.h"

namespace stipple {
namespace {

Parameter thresholdParameter(Dimension dimension) {
    const bool space = dimension == Dimension::Length;
    return {.name = space ? "r" : "t",
            .label = space ? "Close in space: up to r" : "Close in time: up to t",
            .kind = Parameter::Kind::Amount,
            .help = std::string(
                        "Choose it from what you know of the process, before you see the p-value. By default "
                        "about a twentieth of the ") +
                    (space ? "window's shorter side." : "period."),
            .dimension = dimension,
            .range = {0, 1e30}};
}

Smoothing thresholdIn(const Request& request, Dimension dimension, Outcome& outcome) {
    const Parameter parameter = thresholdParameter(dimension);
    const double usual = usualReach(request.cache.pattern(), dimension);
    const double step = dimension == Dimension::Time ? request.cache.pattern().timeStep() : 0;
    const double rough = *parseNumber(roundedText(usual / 5, 2));
    const double threshold = parameter.valueIn(request.settings).empty()
                                 ? (step > 0 ? std::floor(rough / step) * step : rough)
                                 : parameter.numberIn(request.settings);
    outcome.settings[parameter.name] = exactText(threshold);
    request.offerScale(parameter, {threshold, {usual / 100, 2 * usual}});
    return {Kernel::step(), {threshold}};
}

Outcome knox(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    Outcome outcome;
    Smoothing space = thresholdIn(request, Dimension::Length, outcome);
    Smoothing time = thresholdIn(request, Dimension::Time, outcome);
    const std::string within = quantityText(space.lags[0], pattern.units().length, 6) + " in space and " +
                               quantityText(time.lags[0], pattern.units().time, 6) + " in time";
    const Smoothing anywhere{Kernel::step(), {1.001 * pattern.window().diameter()}};
    const Smoothing anyTime{Kernel::step(), {1.001 * pattern.period().length()}};
    space.lags[0] = std::min(space.lags[0], anywhere.lags[0]);
    time.lags[0] = std::min(time.lags[0], anyTime.lags[0]);
    const auto closePairs = [&](const Pattern& events, const Smoothing& r, const Smoothing& t) {
        return kernelSums(events, r, t, {}, request.task.quiet())(0, 0) / 2;
    };
    const std::vector<double> counts = overShuffles(
        request, [&](const PatternCache& cache) { return closePairs(cache.pattern(), space, time); });
    const auto n = double(pattern.events().size());
    const double pairs = n * (n - 1) / 2;
    const double inSpace = closePairs(pattern, space, anyTime);
    const double inTime = closePairs(pattern, anywhere, time);
    const double expected = inSpace * inTime / pairs;
    outcome.furtherFigures = {{"expected", expected}, {"close_in_space", inSpace}, {"close_in_time", inTime}};
    if (expected == 0 || inSpace == pairs || inTime == pairs) {
        outcome.warn(std::string(expected == 0 ? "No pair" : "Every pair") +
                     " is close by one of the thresholds, so shuffling changes nothing and the test can find "
                     "nothing. Choose " +
                     (expected == 0 ? "larger" : "smaller") + " ones.");
    }
    return withShuffles(std::move(outcome), "Close pairs", counts,
                        "Within " + within + ": " + countText(std::size_t(counts.front()), "pair") +
                            ", where " + roundedText(expected) + " are expected.");
}

} // namespace

const std::vector<Method>& knoxTest() {
    static const std::vector<Method> declared{shuffleTest(
        {.name = "knox",
         .label = "Knox's test",
         .heading = headings::test,
         .help = "Whether more pairs are close in both space and time than chance gives.",
         .parameters = {thresholdParameter(Dimension::Length), thresholdParameter(Dimension::Time)},
         .compute = knox,
         .references = {"Knox (1964). The detection of space-time interactions."}})};
    return declared;
}

} // namespace stipple
