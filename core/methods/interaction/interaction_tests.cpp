// The tests of Knox, Mantel and Diggle, which all shuffle the times among the places.

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/mantel.h"
#include "core/inference/permutation.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/sum_plan.h"
#include "core/methods/simulation/monte_carlo.h"

#include <numeric>

namespace stipple {
namespace {

/// Diggle's standard deviations come from this many shuffles apart from the test's, so that the data and
/// those are weighed alike.
constexpr std::size_t pilotShuffles = 300;

const Parameter& shufflesParameter() {
    static const Parameter declared = simulationsParameter(1'000'000);
    return declared;
}

/// `values` has the data's first. `finding` is the start of the reading.
Result outcome(Result result, const std::string& label, std::span<const double> values,
               const std::string& finding) {
    const std::span<const double> shuffled = values.subspan(1);
    const auto count = double(shuffled.size());
    const double mean = std::accumulate(shuffled.begin(), shuffled.end(), 0.0) / count;
    const double squares =
        std::accumulate(shuffled.begin(), shuffled.end(), 0.0,
                        [&](double sum, double value) { return sum + std::pow(value - mean, 2); });
    const double p = upperPValue(values.front(), shuffled);
    result.figures.insert(result.figures.begin(), {{"statistic", values.front()},
                                                   {"p_value", p},
                                                   {"permutation_mean", mean},
                                                   {"permutation_sd", std::sqrt(squares / (count - 1))}});
    result.axes = {
        {"permutation", "Permutation", "", std::vector<double>(shuffled.size()), Axis::Kind::Permutation}};
    std::iota(result.axes[0].values.begin(), result.axes[0].values.end(), 1);
    result.setEstimate(label, "", tabulated(shuffled.size(), [&](std::size_t k) { return shuffled[k]; }), {});
    result.reading =
        finding + " Against shuffled times, " + pValueText(p, shuffled.size()) + ". " +
        (shuffled.size() < 19 ? "It takes at least 19 to reject at the 5% level."
         : p <= 0.05          ? "Events that are near in space tend to be near in time, as with contagion "
                                "or a population that shifts."
                              : "At the 5% level that shows no interaction of place and time, which does "
                                "not prove that there is none.");
    return result;
}

/// The value of the data, and then of each shuffle.
std::vector<double> overShuffles(const Request& request,
                                 const std::function<double(const PatternCache&)>& value) {
    std::vector<double> values(shufflesParameter().countIn(request.settings) + 1);
    const RandomStream random = testStream(request.settings);
    values.front() = value(request.cache);
    const auto work = [&](std::size_t k) {
        values[k + 1] =
            value({request.cache, withTimesShuffled(request.cache.pattern().events(), random.branch(k))});
    };
    forEachInTurn(values.size() - 1, work, "Shuffling the times", request.task);
    return values;
}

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

Smoothing thresholdIn(const Request& request, Dimension dimension, Result& result) {
    const Parameter parameter = thresholdParameter(dimension);
    const double usual = usualReach(request.cache.pattern(), dimension);
    const double step = dimension == Dimension::Time ? request.cache.pattern().timeStep() : 0;
    const double rough = *parseNumber(roundedText(usual / 5, 2));
    const double threshold = parameter.valueIn(request.settings).empty()
                                 ? (step > 0 ? std::floor(rough / step) * step : rough)
                                 : parameter.numberIn(request.settings);
    result.settings[parameter.name] = exactText(threshold);
    result.scales[parameter.name] = {threshold, {usual / 100, 2 * usual}};
    return {Kernel::step(), {threshold}};
}

Result knox(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    Result result;
    Smoothing space = thresholdIn(request, Dimension::Length, result);
    Smoothing time = thresholdIn(request, Dimension::Time, result);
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
    result.figures = {{"expected", expected}, {"close_in_space", inSpace}, {"close_in_time", inTime}};
    if (expected == 0 || inSpace == pairs || inTime == pairs) {
        result.warn(std::string(expected == 0 ? "No pair" : "Every pair") +
                    " is close by one of the thresholds, so shuffling changes nothing and the test can find "
                    "nothing. Choose " +
                    (expected == 0 ? "larger" : "smaller") + " ones.");
    }
    return outcome(std::move(result), "Close pairs", counts,
                   "Within " + within + ": " + countText(std::size_t(counts.front()), "pair") + ", where " +
                       roundedText(expected) + " are expected.");
}

Result mantel(const Request& request) {
    const std::vector<double> correlations =
        mantelCorrelations(request.cache.pattern().events(), shufflesParameter().countIn(request.settings),
                           testStream(request.settings), request.task);
    if (std::isnan(correlations.front())) {
        throw DataError("All pairs have the same distance or the same time lag, so the two have no "
                        "correlation. The test needs events at three or more places and times.");
    }
    return outcome({}, "Correlation of distance and time lag", correlations,
                   "Over all pairs, distance and time lag have a correlation of " +
                       roundedText(correlations.front()) + ".");
}

std::vector<Parameter> diggleParameters() {
    std::vector<Parameter> weights = weightParameters();
    std::erase_if(weights,
                  [](const Parameter& parameter) { return parameter.name.starts_with("intensity"); });
    return cylinderParameters(weights);
}

/// The standard deviation of each cell over shuffles of the times; zero where they change nothing.
Grid permutationSds(const Request& request, const Grid& centre,
                    const std::function<Grid(const PatternCache&)>& surfaceOf) {
    const std::size_t cells = centre.values().size();
    const RandomStream random = testStream(request.settings).branch(~std::uint64_t(0));
    Grid sums(2, cells);
    const auto fill = [&](std::size_t k, double* table) {
        const Grid surface =
            surfaceOf({request.cache, withTimesShuffled(request.cache.pattern().events(), random.branch(k))});
        for (std::size_t cell = 0; cell < cells; ++cell) {
            table[cell] = surface.values()[cell] - centre.values()[cell];
            table[cells + cell] = table[cell] * table[cell];
        }
    };
    sumInOrder(sums, pilotShuffles, fill, "Finding the standard deviations", request.task);
    return tabulated(cells, [&](std::size_t cell) {
        const double sd =
            std::sqrt((sums(1, cell) - std::pow(sums(0, cell), 2) / pilotShuffles) / (pilotShuffles - 1));
        return sd > 1e-7 * centre.values()[cell] ? sd : 0;
    });
}

Result diggle(const Request& request) {
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length);
    const LagPlan time = LagPlan::cumulative(request, Dimension::Time);
    SumPlan plan(request);
    const Grid inSpace = plan.total(&space, nullptr);
    const Grid inTime = plan.total(nullptr, &time);
    const Grid separable = tabulated(inSpace.rows(), inTime.columns(), [&](std::size_t i, std::size_t j) {
        return inSpace(i, 0) * inTime(0, j);
    });
    const auto kOf = [&](const PatternCache& cache) {
        const Request own{cache, request.settings, Precision::Replicate, request.task.quiet()};
        return SumPlan(own).total(&space, &time);
    };
    const Grid sds = permutationSds(request, separable, kOf);
    const std::vector<double> sums = overShuffles(request, [&](const PatternCache& cache) {
        const Grid k = kOf(cache);
        double sum = 0;
        for (std::size_t cell = 0; cell < sds.rows(); ++cell) {
            const double residual = (k.values()[cell] - separable.values()[cell]) / sds(cell, 0);
            sum += std::isfinite(residual) ? residual : 0;
        }
        return sum;
    });
    const auto cells = std::size_t(std::ranges::count_if(sds.values(), [](double sd) { return sd > 0; }));
    Result result = plan.start({&space, &time});
    result.figures = {{"cells", double(cells)}};
    if (cells == 0) {
        result.warn("Shuffling the times changes K at none of these lags, so the test can find nothing. "
                    "Choose other lags.");
    }
    return outcome(std::move(result), "Sum of standardised residuals", sums,
                   "K less the product of its margins, in standard deviations, sums to " +
                       roundedText(sums.front()) + " over " + countText(cells, "lag") + ".");
}

} // namespace

const std::vector<Method>& tests() {
    static const std::vector<Parameter> shuffles{shufflesParameter(), seedParameter()};
    static const std::vector<Method> all{
        {"knox", "Knox's test", Question::Test,
         "Whether more pairs are close in both space and time than chance gives.",
         concatenated(
             {{thresholdParameter(Dimension::Length), thresholdParameter(Dimension::Time)}, shuffles}),
         knox},
        {"mantel", "Mantel's test", Question::Test,
         "Whether the distances and time lags of all pairs are correlated.", shuffles, mantel},
        {"interaction", "Diggle's interaction test", Question::Test,
         "Whether K is above the product of K in space and K in time, over all lags.",
         concatenated({diggleParameters(), shuffles}), diggle}};
    return all;
}

} // namespace stipple
