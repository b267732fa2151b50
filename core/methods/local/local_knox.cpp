// Knox's test for each event on its own.

#include "core/inference/local_knox.h"
#include "core/analysis/literature.h"
#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/inference/false_discoveries.h"
#include "core/methods/scale/pattern_scale.h"

namespace stipple {
namespace {

Parameter localThreshold(Dimension dimension) {
    return thresholdParameter(dimension, "the scale.");
}

double localThresholdIn(const Request& request, Dimension dimension, Outcome& outcome) {
    const Parameter parameter = localThreshold(dimension);
    const double threshold = parameter.valueIn(request.settings).empty()
                                 ? scaleOf(request)->in(dimension)
                                 : parameter.numberIn(request.settings);
    outcome.settings[parameter.name] = exactText(threshold);
    return threshold;
}

Outcome countEachEventsNeighbours(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const double rate = falseDiscoveryParameter().numberIn(request.settings);
    Outcome outcome;
    const double distance = localThresholdIn(request, Dimension::Length, outcome);
    const double delay = localThresholdIn(request, Dimension::Time, outcome);
    NeighbourCounts counts = localKnox(pattern, distance, delay, request.task);
    std::vector<double> adjusted = adjustedPValues(counts.pValues);
    std::vector<double> verdicts(adjusted.size());
    std::ranges::transform(adjusted, verdicts.begin(),
                           [&](double p) { return p <= rate * (1 + 1e-12) ? 1 : 0; });
    const auto marked = std::size_t(std::ranges::count(verdicts, 1));
    const std::size_t linked = verdicts.size() - std::size_t(std::ranges::count(counts.observed, 0));
    outcome.question = "Which events have more close neighbours than place and season explain?";
    outcome.reading = "Among events " + withinText(distance, delay, pattern.units()) + ", " +
                      (marked > 0 ? countText(marked, "event") + " of " + std::to_string(linked) +
                                        (marked == 1 ? " has" : " have")
                                  : "none of the " + std::to_string(linked) + " has") +
                      " more neighbours than place and season explain, at a false-discovery rate of " +
                      roundedText(100 * rate) + "%." +
                      (marked > 0 ? ""
                                  : " An event with a single close neighbour seldom stands out, even if such "
                                    "pairs are too common overall.") +
                      scaleCaveat(request);
    outcome.gist = markedGist(marked, verdicts.size(), withinScaleText(distance, delay, pattern.units()));
    outcome.furtherFigures = {{"marked", double(marked)}, {"with_neighbours", double(linked)}};
    using enum EventColumns::Category::Verdict;
    outcome.parts = {EventColumns{request.events(),
                                  {{"observed", "Neighbours", std::move(counts.observed)},
                                   {"expected", "Expected neighbours", std::move(counts.expected)},
                                   {"p_value", "p-value", std::move(counts.pValues)},
                                   {"adjusted_p_value", "Adjusted p-value", std::move(adjusted)},
                                   {"verdict", "Local Knox", std::move(verdicts)}},
                                  {{1, "More neighbours", More}, {0, "Not marked", Neither}}}};
    return outcome;
}

} // namespace

const std::vector<Method>& localKnoxTest() {
    static const std::vector<Method> declared{
        {.name = "local-knox",
         .label = "Local Knox",
         .heading = headings::local,
         .help = "Which events have more neighbours in both space and time than shuffled times give.",
         .parameters = {localThreshold(Dimension::Length), localThreshold(Dimension::Time),
                        automaticScaleParameter(), falseDiscoveryParameter()},
         .compute = countEachEventsNeighbours,
         .gives = PartKind::EventColumns,
         .verb = Verb::Test,
         .manual = "docs/first-answer.md#local-knox",
         .references = {literature::knox, literature::falseDiscoveries},
         .domain = Domain::Timed,
         .colouring = "local-knox",

         .keywords = "where which clusters outbreak hot spots map",
         .procedure = "Each event's neighbours in both space and time were counted, and compared with what "
                      "it has when the other events' times are shuffled."}};
    return declared;
}

} // namespace stipple
