#include "core/methods/interaction/multiscale_test.h"

#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/methods/interaction/counted_pairs.h"
#include "core/methods/interaction/shuffle_test.h"

namespace stipple {
namespace {

std::string readScaleTest(const ScaleTest& test, const Units& units) {
    const std::string p = "p = " + roundedText(test.pValue());
    if (test.maxima.size() < 19) {
        return "There are too few shuffles to tell (" + p +
               "). It takes at least 19 to reject at the 5% level.";
    }
    if (test.pValue() > 0.05) {
        return std::string(test.pValue() > 0.1 ? "There is no sign" : "There is no clear sign") +
               " that place and time interact (" + p + "), at distances up to " +
               spokenLag(test.distances.back(), Dimension::Length, units.length) + " and delays up to " +
               spokenLag(test.delays.back(), Dimension::Time, units.time) +
               ". A weak effect could still be missed.";
    }
    const double observed = test.observed.values()[test.peak];
    const double expected = test.expected.values()[test.peak];
    return "Events " + withinText(test.peakDistance(), test.peakDelay(), units) + " are " +
           excessText(observed, expected) + " (" + p +
           "). That ratio is probably too high, since the scale was picked where the excess is clearest.";
}

void warnOfBlindSpots(const Pattern& pattern, const MultiscaleTests& tests, const ScaleTest& test,
                      Outcome& outcome) {
    const auto spoken = [&](double distance) {
        return spokenLag(distance, Dimension::Length, pattern.units().length);
    };
    if (tests.events < pattern.events().size()) {
        outcome.warn(
            "There are too many close pairs to count them all, so the test takes a random sample of " +
            countText(tests.events, "event") + ". Its numbers of pairs are those of the sample.");
    }
    if (test.shuffledRows < test.distances.size()) {
        outcome.warn("From " + spoken(test.distances[test.shuffledRows]) +
                     " on there are too many pairs to shuffle. Those scales are judged by the exact mean and "
                     "variance of their counts, with a bound that errs towards a larger p-value.");
    }
    // The pairs of a crowded place are in every count, and dilute those of all other places.
    if (const auto crowd = double(tests.mostAtOnePlace);
        crowd >= 20 &&
        crowd * (crowd - 1) > test.pairsWithin[std::min<std::size_t>(1, test.distances.size() - 1)]) {
        outcome.warn(countText(tests.mostAtOnePlace, "event") +
                     " share one place, and make most of the closest pairs. That can hide an effect "
                     "elsewhere. If the place stands for unknown addresses, leave those events out.");
    }
    if (tests.endsEarly) {
        outcome.warn("Distances beyond " + spoken(test.distances.back()) +
                     " have too many pairs to count, and were not examined. Crop or filter the pattern to "
                     "reach them.");
    }
}

Outcome testAtEveryScale(const Request& request) {
    const double block = blockLengthIn(request.settings);
    const bool later = omitsSameTime(request.settings);
    const std::shared_ptr<const MultiscaleTests> tests =
        multiscaleOf(request.cache, request.settings, request.task, block);
    const ScaleTest& test = later ? tests->ofLaterPairs : tests->ofAllPairs;
    if (test.empty()) {
        throw DataError("There are fewer than ten pairs of events to compare. Use more events" +
                        std::string(block > 0 ? ", or longer blocks." : "."));
    }
    Outcome outcome = multiscaleOutcome(request.cache.pattern(), *tests, test);
    if (block > 0) {
        outcome.reading += " Times were shuffled only within blocks of " +
                           spokenLag(block, Dimension::Time, request.cache.pattern().units().time) + ".";
    }
    if (block == 0 && !later && verdictOf(*tests) == InteractionVerdict::Doubtful) {
        outcome.gist.evidence = Gist::Evidence::Doubtful;
        outcome.gist.verdict = doubtfulVerdict;
        outcome.warn("The finding rests on pairs that share their time, as when one incident is entered "
                     "twice. Without them p = " +
                     roundedText(tests->ofLaterPairs.pValue()) + ".");
    }
    return outcome;
}

} // namespace

Outcome multiscaleOutcome(const Pattern& pattern, const MultiscaleTests& tests, const ScaleTest& test) {
    PairCounts counts =
        pairCountsOf(pattern.units(), test.distances, test.delays, test.observed, test.expected);
    counts.layers.push_back({"z_score", "Score z", "", test.scores});
    counts.marked = test.pValue() <= 0.05 ? std::optional(test.peak) : std::nullopt;
    Outcome outcome{.parts = {counts, NullDistribution{"Largest score over the scales", test.statistic(),
                                                       test.maxima, test.unshuffledChance}},
                    .reading = readScaleTest(test, pattern.units()),
                    .furtherFigures = {{"r", test.peakDistance()},
                                       {"t", test.peakDelay()},
                                       {"observed", test.observed.values()[test.peak]},
                                       {"expected", test.expected.values()[test.peak]},
                                       {"r_examined", test.distances.back()},
                                       {"t_examined", test.delays.back()}},
                    .question = interactionQuestion};
    outcome.gist = testedGist("interaction", test.pValue(), test.maxima.size());
    outcome.gist.scale = reachText(counts);
    if (outcome.gist.evidence == Gist::Evidence::Found) {
        outcome.gist.effect = timesText(counts.estimate().values()[test.peak]) + " expected";
        outcome.gist.scale = withinScaleText(test.peakDistance(), test.peakDelay(), pattern.units());
    }
    warnOfBlindSpots(pattern, tests, test, outcome);
    return outcome;
}

const std::vector<Method>& multiscaleTest() {
    static const std::vector<Method> declared{
        {.name = "multiscale",
         .label = "Multiscale test",
         .heading = headings::first,
         .help = "Whether close pairs are too common at any distance and delay, with one p-value for all.",
         .parameters = {sameTimeParameter(), blockParameter(), shufflesParameter(), seedParameter()},
         .compute = testAtEveryScale,
         .gives = PartKind::PairCounts,
         .verb = Verb::Test,
         .manual = "docs/first-answer.md#the-multiscale-test",
         .references = {literature::knox, literature::mantel},
         .domain = Domain::Timed,
         .pairs = countedPairs()}};
    return declared;
}

} // namespace stipple
