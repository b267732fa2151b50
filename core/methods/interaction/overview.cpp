#include "core/methods/interaction/overview.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/geometry/projection.h"
#include "core/methods/interaction/counted_pairs.h"
#include "core/methods/interaction/evenness.h"
#include "core/methods/interaction/multiscale_test.h"
#include "core/methods/interaction/shuffle_test.h"

namespace stipple {
namespace {

constexpr const char* interactionName = "interaction";

Verdicts::Item untestedInteraction(const std::string& why) {
    return {interactionName, interactionQuestion, "untested", why};
}

/// `what` begins the sentence. The check holds if it finds interaction too.
Verdicts::Item checkOfInteraction(const Pattern& pattern, const MultiscaleTests& tests, const ScaleTest& test,
                                  Verdicts::Item item, const std::string& what) {
    item.checkOf = interactionName;
    item.verdict = test.pValue() <= 0.05 ? "found" : "none";
    if (test.empty() || test.maxima.size() < 19) {
        item.verdict = "untested";
        item.reading = what + (test.empty() ? ", too few pairs are left to test."
                                            : ", there are too few shuffles to tell.");
        return item;
    }
    item.figures = multiscaleOutcome(pattern, tests, test).figures();
    item.reading =
        what +
        (test.pValue() <= 0.05
             ? ", there is interaction " + withinText(test.peakDistance(), test.peakDelay(), pattern.units())
         : test.pValue() <= 0.1 ? ", there is no clear sign of interaction"
                                : ", there is no sign of interaction") +
        " (p = " + roundedText(test.pValue()) + ").";
    return item;
}

/// Whether the clearest excess is at a distance within which few events have any neighbour. Events that
/// merely share a day and a town are not duplicates.
bool peaksAtDuplicates(const MultiscaleTests& tests) {
    const ScaleTest& all = tests.ofAllPairs;
    return all.peakDistance() == 0 ||
           all.pairsWithin[all.peak / all.delays.size()] <= double(tests.events) / 2;
}

/// Whether the clearest excess is within 50 m and 3 hours. One incident's several records are often a little
/// apart in both, and so pass the check that leaves out pairs at the same time.
bool peaksAtOneIncident(const ScaleTest& test, const Units& units) {
    return test.peakDistance() * metresPer(units.length).value_or(undefined) <= 50.5 &&
           test.peakDelay() * secondsPer(units.time).value_or(undefined) <= 3.01 * 3600;
}

std::string nearDuplicatesText(const MultiscaleTests& tests, const Units& units) {
    const ScaleTest& all = tests.ofAllPairs;
    const std::size_t row = all.peak / all.delays.size();
    const std::string without = "Without pairs at the same time there is no sign of interaction (p = " +
                                roundedText(tests.ofLaterPairs.pValue()) + ").";
    // A few ties can also tip a weak finding over the level.
    if (all.delays.front() > 0 || all.scores(row, 0) < 2 || !peaksAtDuplicates(tests)) {
        return "Events " + withinText(all.peakDistance(), all.peakDelay(), units) + " are " +
               excessText(all.observed.values()[all.peak], all.expected.values()[all.peak]) +
               " (p = " + roundedText(all.pValue()) +
               "), but that rests on pairs that share their time. Those may be reports of one incident, or "
               "bursts within one step of rounded times. " +
               without;
    }
    return "The finding rests on near-duplicates: events " + withinText(all.peakDistance(), 0, units) +
           " make " + pairsAgainstText(all.observed(row, 0), all.expected(row, 0)) +
           " (p = " + roundedText(all.pValue()) +
           "). They may be single incidents that were entered twice. " + without;
}

/// The pairs that share their time may be duplicates, so the finding that holds without them comes first. It
/// gives the scale too.
std::string readSameTimePeak(const Pattern& pattern, const MultiscaleTests& tests) {
    const ScaleTest& all = tests.ofAllPairs;
    return multiscaleOutcome(pattern, tests, tests.ofLaterPairs).reading + " It leaves out events " +
           withinText(all.peakDistance(), 0, pattern.units()) +
           (peaksAtDuplicates(tests) ? ", which may be duplicates, and make " : ", which make ") +
           pairsAgainstText(all.observed.values()[all.peak], all.expected.values()[all.peak]) + ".";
}

void offerScaleSliders(const Request& request, const MultiscaleTests& tests) {
    const Pattern& pattern = request.cache.pattern();
    const PatternScale scale = suggestedScale(pattern, tests);
    for (const Dimension dimension : {Dimension::Length, Dimension::Time}) {
        const bool space = dimension == Dimension::Length;
        const std::vector<double>& rungs = space ? tests.ofAllPairs.distances : tests.ofAllPairs.delays;
        const double own = scale.in(dimension);
        const double least = std::min(std::max(own / 10, space ? 0 : pattern.timeStep()), own);
        request.offerScale(thresholdParameter(dimension, {}),
                           {own, {least, std::max(2 * own, std::min(100 * own, rangeOf(rungs).high))}});
    }
}

/// The first item is the verdict, and the others are its checks.
std::vector<Verdicts::Item> testInteraction(const Request& request, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const std::shared_ptr<const MultiscaleTests> tests =
        multiscaleOf(request.cache, request.settings, request.task.part(0, 0.6));
    const ScaleTest& all = tests->ofAllPairs;
    offerScaleSliders(request, *tests);
    if (all.empty()) {
        outcome.gist.verdict = "Too few events to tell";
        return {{interactionName,
                 interactionQuestion,
                 "none",
                 "There are too few events to tell whether place and time interact.",
                 {{"p_value", 1}}}};
    }
    outcome = multiscaleOutcome(pattern, *tests, all);
    const InteractionVerdict verdict = verdictOf(*tests);
    const double block =
        std::max(pattern.period().length() / 12,
                 6 * std::max(verdict == InteractionVerdict::None ? 0 : all.peakDelay(), pattern.timeStep()));
    const std::shared_ptr<const MultiscaleTests> inBlocks =
        multiscaleOf(request.cache, request.settings, request.task.part(0.6, 1), block);
    const std::string blocks = "blocks of " + spokenLag(block, Dimension::Time, pattern.units().time);

    std::vector<Verdicts::Item> items{
        {interactionName, interactionQuestion,
         std::array{"none", "doubtful", "found"}.at(std::size_t(verdict)), outcome.reading,
         outcome.figures()},
        checkOfInteraction(pattern, *tests, tests->ofLaterPairs,
                           {"same_time", "Is it more than incidents entered twice?", {}, {}},
                           "Without pairs at the same time"),
        checkOfInteraction(pattern, *inBlocks, inBlocks->ofAllPairs,
                           {"shuffle_within", "Is it more than a population that shifts?", {}, {}},
                           "With times shuffled only within " + blocks)};
    items.back().figures.emplace_back("block_length", block);
    if (verdict == InteractionVerdict::Doubtful) {
        items.front().reading = nearDuplicatesText(*tests, pattern.units());
        outcome.gist.evidence = Gist::Evidence::Doubtful;
        outcome.gist.verdict = doubtfulVerdict;
    }
    if (verdict == InteractionVerdict::Found && all.peakDelay() == 0) {
        items.front().reading = readSameTimePeak(pattern, *tests);
        outcome.gist = multiscaleOutcome(pattern, *tests, tests->ofLaterPairs).gist;
    }
    if (verdict == InteractionVerdict::Found &&
        peaksAtOneIncident(all.peakDelay() == 0 ? tests->ofLaterPairs : all, pattern.units())) {
        std::string& reading = items.front().reading;
        reading.insert(endOfFirstSentence(reading) - 1,
                       ", but events so close may be several records of one incident");
    }
    if (verdict == InteractionVerdict::Found && inBlocks->ofAllPairs.pValue() > 0.05) {
        items.front().reading += " It is not clear within " + blocks +
                                 " (p = " + roundedText(inBlocks->ofAllPairs.pValue()) +
                                 "), so a district that grows or shrinks could explain it.";
    }
    return items;
}

Outcome withVerdicts(Outcome outcome, std::vector<Verdicts::Item> items) {
    std::vector<std::string> sentences;
    for (const Verdicts::Item& item : items) {
        if (item.checkOf.empty()) {
            sentences.push_back(item.reading);
        }
    }
    outcome.reading = joined(sentences, " ");
    outcome.question = "Do events cluster beyond what place and season explain?";
    outcome.parts.insert(outcome.parts.begin(), Verdicts{std::move(items)});
    return outcome;
}

Outcome overviewOf(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const Verdicts::Item places = evennessOfPlaces(pattern);
    if (!pattern.hasTimes()) {
        const Gist gist = places.verdict == "even" ? Gist{Gist::Evidence::None, "No unevenness found"}
                                                   : Gist{Gist::Evidence::Found, "The places are uneven"};
        return withVerdicts({.parts = {}, .gist = gist},
                            {places,
                             {"times", "Are the times uneven?", "untested", "The pattern has no times."},
                             untestedInteraction("Interaction cannot be tested without them.")});
    }
    const Verdicts::Item times = evennessOfTimes(pattern);
    if (request.show) {
        request.show(withVerdicts(
            {.parts = {}, .preview = true},
            {untestedInteraction("Whether place and time interact is being tested…"), places, times}));
    }
    Outcome outcome;
    std::vector<Verdicts::Item> items = testInteraction(request, outcome);
    items.insert(items.end(), {places, times});
    return withVerdicts(std::move(outcome), std::move(items));
}

} // namespace

const std::vector<Method>& overview() {
    static const std::vector<Method> declared{
        {.name = "overview",
         .label = "Overview",
         .heading = headings::first,
         .help = "Whether the places are uneven, whether the times are, and whether the two interact.",
         .parameters = {shufflesParameter(), seedParameter()},
         .compute = overviewOf,
         .gives = PartKind::Verdicts,
         .verb = Verb::Overview,
         .manual = "docs/first-answer.md#the-overview",
         .references =
             concatenated<std::string>({multiscaleTest().front().references,
                                        {"Kulldorff and Hjalmars (1999). The Knox method and other tests for "
                                         "space-time interaction. Biometrics 55, 544–552."}}),
         .domain = Domain::Any,
         .pairs = countedPairs(),
         .common = 1,
         .keywords = "first summary space-time clustering interaction season",
         .procedure = "Pairs of events that are close in both space and time were counted at many distances "
                      "and delays, as in Knox's test, and each count was compared with its exact mean when "
                      "the times are shuffled among the places. Shuffling keeps the places and the seasons "
                      "as they are. The p-value ranks the clearest excess among those of the shuffles, so it "
                      "allows for the search over scales."}};
    return declared;
}

} // namespace stipple
