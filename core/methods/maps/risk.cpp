// The relative risk of cases against controls or a population, with its tolerance contours.

#include "core/analysis/method.h"
#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/data/population.h"
#include "core/methods/maps/risk_null.h"
#include "core/methods/types/two_types.h"

namespace stipple {
namespace {

constexpr double contourLevel = 0.05;

/// How far a density of cases is above what the null gives, in something like standard deviations. It is the
/// signed root of a deviance, since a plain z-score would be ruled by the places with fewest events.
class ExcessScore {
public:
    ExcessScore(const MapPlan& plan, const RiskNull& null) : null_(null) {
        for (std::size_t cell = 0; cell < plan.cells(); ++cell) {
            // Shuffling the labels leaves these cells as they are, which keeps the test exact.
            if (plan.isInside(cell) && null.mean[cell] >= null.leastMean && null.variance[cell] > 0) {
                cells_.push_back(cell);
            }
        }
    }

    bool isKnown(std::size_t point) const {
        return null_.mean[point] >= null_.leastMean && null_.reference[point] >= null_.leastReference;
    }
    bool hasCells() const { return !cells_.empty(); }

    /// 0 where there is no excess.
    double at(std::size_t point, double density) const {
        const double mean = null_.mean[point];
        return density > mean && null_.variance[point] > 0
                   ? std::sqrt(std::max(2 * mean / null_.variance[point] *
                                            (density * std::log(density / mean) - density + mean),
                                        0.0))
                   : 0;
    }

    /// The greatest score, and its cell.
    std::pair<double, std::size_t> peakOf(const std::vector<double>& density) const {
        std::pair<double, std::size_t> peak{0, cells_.front()};
        for (const std::size_t cell : cells_) {
            // The plain z-score is never the lower, and needs no logarithm.
            if (const double excess = density[cell] - null_.mean[cell];
                excess > 0 && excess * excess > peak.first * peak.first * null_.variance[cell]) {
                peak = std::max(peak, {at(cell, density[cell]), cell});
            }
        }
        return peak;
    }

private:
    const RiskNull& null_;
    std::vector<std::size_t> cells_;
};

struct RiskTest {
    /// At each point, how many simulations have a density of cases at least as high as the data's.
    std::vector<double> matches;
    /// The greatest score of each simulation, ascending.
    std::vector<double> peaks;

    double pValueOf(double count) const { return (count + 1) / double(peaks.size() + 1); }
    double globalPValueOf(double score) const {
        return pValueOf(double(peaks.end() - std::ranges::lower_bound(peaks, score * (1 - 1e-6))));
    }
};

RiskTest simulateRisk(const Request& request, const MapPlan& plan, const RiskNull& null,
                      const std::vector<double>& density) {
    const std::size_t count = shufflesParameter().countIn(request.settings);
    const std::size_t chunks = std::min<std::size_t>(count, 64);
    const RandomStream random = testStream(request.settings);
    const ExcessScore score(plan, null);
    Grid total(plan.size() + count, 1);
    const auto fill = [&](std::size_t chunk, double* table) {
        for (std::size_t k = chunk; k < count; k += chunks) {
            const std::vector<double> drawn = plan.sum(null.draw(random.branch(k)));
            for (std::size_t point = 0; point < drawn.size(); ++point) {
                table[point] += drawn[point] >= density[point] * (1 - 1e-6) ? 1 : 0;
            }
            table[drawn.size() + k] = score.peakOf(drawn).first;
        }
    };
    sumInOrder(total, chunks, fill, "Simulating", request.task);
    const auto border = total.values().begin() + std::ptrdiff_t(plan.size());
    RiskTest test{{total.values().begin(), border}, {border, total.values().end()}};
    std::ranges::sort(test.peaks);
    return test;
}

/// A map, and what it is of.
struct RiskMap {
    const MapPlan& plan;
    const RiskNull& null;
    /// Such as "cases".
    std::string noun;
    /// Such as "the controls".
    std::string against;
    std::vector<double> density = plan.sum(null.cases);

    /// The test may be null.
    FieldSeries series(const ExcessScore& score, const RiskTest* test, std::size_t markedCell) const {
        const std::vector<double> none(plan.size(), undefined);
        std::vector<MapPlan::Quantity> all{{{.name = "estimate",
                                             .label = "Relative risk",
                                             .unit = "",
                                             .values = {},
                                             .role = Layer::Role::Figure,
                                             .isLogRatio = true},
                                            none,
                                            0},
                                           {{.name = "p_value",
                                             .label = "Pointwise p",
                                             .unit = "",
                                             .values = {},
                                             .outlinedAt = contourLevel},
                                            none},
                                           {{.name = "global_p_value",
                                             .label = "Global p",
                                             .unit = "",
                                             .values = {},
                                             .outlinedAt = contourLevel},
                                            none}};
        double highest = std::log(2);
        for (std::size_t k = 0; k < plan.size(); ++k) {
            if (plan.isInside(k) && null.mean[k] >= null.leastMean) {
                all[0].values[k] =
                    score.isKnown(k) ? std::log(std::max(density[k] / null.reference[k], 1e-3)) : undefined;
                all[1].values[k] = test ? test->pValueOf(test->matches[k]) : undefined;
                all[2].values[k] = test ? test->globalPValueOf(score.at(k, density[k])) : undefined;
                highest = std::fmax(highest, all[0].values[k]);
            }
        }
        all[0].layer.span = {-highest, highest};
        return plan.series(std::move(all), markedCell);
    }

    Outcome completed(Outcome outcome, const RiskTest* test) const {
        const ExcessScore score(plan, null);
        if (!score.hasCells()) {
            throw SettingError("space-bandwidth",
                               "With so little smoothing, " + against +
                                   " say nothing about any cell of the map. Smooth more widely.");
        }
        const auto [peak, cell] = score.peakOf(density);
        const std::string ratio =
            (score.isKnown(cell) ? "" : "at least ") +
            timesText(density[cell] / std::max(null.reference[cell], null.leastReference));
        const std::string where = plan.describe(cell);
        const std::string size = noun + " are " + ratio + " as common as " + against + " would suggest";
        outcome.parts = {series(score, test, cell)};
        outcome.question = "Where is the risk raised?";
        outcome.gist = {Gist::Evidence::Untested, "Not yet tested", ratio + " the average risk", where};
        outcome.reading = "The risk seems most raised " + where + ", where " + size + ".";
        if (test == nullptr) {
            return outcome;
        }
        const double p = test->globalPValueOf(peak);
        const Gist tested = testedGist("raised risk", p, test->peaks.size());
        outcome.furtherFigures = {{"p_value", p}, {"simulations", double(test->peaks.size())}};
        outcome.gist = tested.evidence == Gist::Evidence::None
                           ? tested
                           : Gist{tested.evidence, tested.verdict, outcome.gist.effect, where};
        if (tested.evidence == Gist::Evidence::Found) {
            outcome.reading = "The risk is most clearly raised " + where + ", where " + size +
                              " (p = " + roundedText(p, 2) +
                              "). The solid contour allows for searching the whole map. By chance, the "
                              "dashed one takes in about a twentieth of it.";
        } else if (tested.evidence == Gist::Evidence::None) {
            outcome.reading = "Nowhere is the risk clearly raised (p = " + roundedText(p, 2) +
                              "). The likeliest place is " + where + ", where " + size +
                              ". By chance, dashed contours take in about a twentieth of the map.";
        } else {
            outcome.reading += " It takes at least 19 simulations to tell whether chance explains that.";
        }
        return outcome;
    }
};

Outcome mapAndTest(const Request& request, const RiskMap& map, const Outcome& outcome) {
    if (request.precision == Precision::Preview) {
        return map.completed(outcome, nullptr);
    }
    Outcome untested = map.completed(outcome, nullptr);
    if (request.show) {
        untested.preview = untested.interim = true;
        request.show(std::move(untested));
    }
    const RiskTest test = simulateRisk(request, map.plan, map.null, map.density);
    return map.completed(outcome, &test);
}

/// Where a population does not reach, any case would look like a raised risk.
void checkCoverage(const Pattern& pattern, const Population& population, Outcome& outcome) {
    if (population.isAtPoints()) {
        return;
    }
    const std::size_t all = pattern.events().size();
    const auto uncovered = std::size_t(std::ranges::count_if(pattern.events(), [&](const Event& event) {
        const std::optional<std::size_t> area = population.areaAt(event.place);
        return !area || !(population.areas()[*area].people > 0);
    }));
    const std::string text = "The population is zero or missing at " + shareText(uncovered, all, "event") +
                             ", so the risk there would be overstated. Give a population that covers them, "
                             "or a study area within it.";
    if (10 * uncovered > all) {
        throw DataError(text, "population");
    }
    if (uncovered > 0) {
        outcome.warn(text);
    }
}

Outcome risk(const Request& request) {
    constexpr MapPlan::Detail detail{64, 48};
    Outcome outcome;
    if (const auto& population = request.cache.provenance().population; population && !hasControls(request)) {
        checkCoverage(request.cache.pattern(), *population, outcome);
        const MapPlan plan(request, request.cache, detail, outcome);
        const RiskNull null = againstPopulation(plan, request.cache.pattern(), *population);
        return mapAndTest(request, {plan, null, "events", "the numbers of people"}, outcome);
    }
    const TwoTypes types(request, TwoTypes::Roles::CasesAndControls);
    types.describe(outcome);
    const std::shared_ptr<const PatternCache> cases = types.cacheOf(0);
    const MapPlan plan(request, *cases, detail, outcome);
    const RiskNull null =
        againstControls(plan, cases->pattern().events(), types.cacheOf(1)->pattern().events());
    const bool named = lowerCase(types.name(0)).starts_with("case");
    return mapAndTest(request,
                      {plan, null, named ? "cases" : "events of " + inQuotes(types.name(0)),
                       named ? "the controls" : "those of " + inQuotes(types.name(1))},
                      outcome);
}

} // namespace

const std::vector<Method>& riskMap() {
    static const std::vector<Method> declared{
        {.name = "map-risk",
         .label = "Relative risk",
         .heading = headings::where,
         .help = "A map of how common cases are against controls or a population, with contours where that "
                 "is raised.",
         .parameters = concatenated({TwoTypes::parameters(TwoTypes::Roles::CasesAndControls),
                                     MapPlan::parameters(),
                                     {shufflesParameter(), seedParameter()}}),
         .compute = risk,
         .gives = PartKind::FieldSeries,
         .verb = Verb::Map,
         .manual = "docs/density-and-risk.md#relative-risk",
         .references = {"Kelsall and Diggle (1995). Kernel estimation of relative risk. Bernoulli 1, 3–16."},
         .domain = Domain::Plane,
         .needsTypes = true,
         .keywords = "case control disease mapping tolerance contours population people where sparr",
         .procedure =
             "The densities of the cases and of the controls or the population were estimated with one "
             "Gaussian kernel, corrected for the edges, and scaled to the same total. Their ratio "
             "is the relative risk. P-values come from simulations with the same risk everywhere, "
             "and the global one compares the clearest excess with that of each simulation.",
         .comparesWithControls = true}};
    return declared;
}

} // namespace stipple
