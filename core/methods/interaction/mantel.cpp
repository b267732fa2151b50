// Mantel's test: the correlation of distance and time lag over all pairs.

#include "core/inference/mantel.h"
#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/geometry/window_integrals.h"
#include "core/inference/tails.h"
#include "core/methods/interaction/shuffle_test.h"

namespace stipple {
namespace {

/// A limit on pairs times shuffles. That many take about a minute on two cores.
constexpr double mostShuffledPairs = 3e11;

/// The data's correlation, and then so many quantiles of the normal distribution that the shuffles tend to.
std::vector<double> byExactMoments(std::span<const Event> events, std::size_t count, const Task& task) {
    const MantelMoments moments = mantelMoments(events, task);
    std::vector<double> values{moments.correlation};
    std::ranges::transform(cellCentres({0, 1}, count), std::back_inserter(values),
                           [&](double share) { return moments.sd * normalQuantile(share); });
    return values;
}

Outcome mantel(const Request& request) {
    const std::span<const Event> events = request.cache.pattern().events();
    const std::size_t shuffles = shufflesParameter().countIn(request.settings);
    const bool tooLong =
        events.size() > 2000 && std::pow(double(events.size()), 2) / 2 * double(shuffles) > mostShuffledPairs;
    const std::vector<double> correlations =
        tooLong ? byExactMoments(events, shuffles, request.task)
                : mantelCorrelations(events, shuffles, testStream(request.settings), request.task);
    if (std::isnan(correlations.front())) {
        throw DataError("All pairs have the same distance or the same time lag, so the two have no "
                        "correlation. The test needs events at three or more places and times.");
    }
    Outcome outcome;
    if (tooLong) {
        outcome.warn("Shuffling so many events would take over a minute. The p-value comes from the normal "
                     "distribution with the exact mean and variance of all shuffles, and its quantiles stand "
                     "in for the simulations.");
    }
    return withShuffles(outcome, "Correlation of distance and time lag", correlations,
                        "Over all pairs, distance and time lag have a correlation of " +
                            roundedText(correlations.front()) + ".");
}

} // namespace

const std::vector<Method>& mantelTest() {
    static const std::vector<Method> declared{
        shuffleTest({.name = "mantel",
                     .label = "Mantel's test",
                     .heading = headings::test,
                     .help = "Whether the distances and time lags of all pairs are correlated.",
                     .parameters = {},
                     .compute = mantel,
                     .references = {literature::mantel}})};
    return declared;
}

} // namespace stipple
