// Mantel's test: the correlation of distance and time lag over all pairs.

#include "core/inference/mantel.h"
#include "core/analysis/monte_carlo.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/interaction/shuffle_test.h"

namespace stipple {
namespace {

Outcome mantel(const Request& request) {
    const std::vector<double> correlations =
        mantelCorrelations(request.cache.pattern().events(), shufflesParameter().countIn(request.settings),
                           testStream(request.settings), request.task);
    if (std::isnan(correlations.front())) {
        throw DataError("All pairs have the same distance or the same time lag, so the two have no "
                        "correlation. The test needs events at three or more places and times.");
    }
    return withShuffles({}, "Correlation of distance and time lag", correlations,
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
