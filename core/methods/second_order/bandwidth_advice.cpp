#include "core/methods/second_order/bandwidth_advice.h"

#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/thinning.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/second_order/lag_plan.h"

namespace stipple {
namespace {

constexpr int candidateCount = 24;
/// The most work, in the units of SumCost. Beyond it only a sample of the events is scored.
constexpr double mostWork = 2e8;

/// Over the slider's range, as far as the bins can tell bandwidths apart.
BandwidthSearch searchFor(const LagPlan& plan) {
    const SliderScale& scale = plan.scale();
    const std::vector<double>& lags = plan.lags();
    BandwidthSearch search{plan.smoothing().kernel, {lags.front(), lags.back()}, {scale.range.high}};
    if (search.lags.length() < 2 * scale.used) {
        search.lags = {search.lags.centre() - scale.used, search.lags.centre() + scale.used};
    }
    search.lags.low = std::max(search.lags.low, scale.used / 2);
    const double bin = search.reach() / BandwidthSearch::bins;
    const double least =
        std::min(std::max(scale.range.low, bin > scale.step ? 1.5 * bin : 0), scale.range.high / 2);
    search.candidates.clear();
    for (int k = 0; k < candidateCount; ++k) {
        const double exact = least * std::pow(scale.range.high / least, double(k) / (candidateCount - 1));
        const double candidate = scale.snapped(*parseNumber(roundedText(exact, 3)));
        if (search.candidates.empty() || candidate > search.candidates.back()) {
            search.candidates.push_back(candidate);
        }
    }
    return search;
}

/// Whether more than a twentieth of the events repeat the place, or the time, of another.
bool heavilyTied(const Pattern& pattern, bool space) {
    std::vector<std::pair<double, double>> values;
    for (const Event& event : pattern.events()) {
        values.push_back(space ? std::pair(event.place.x, event.place.y) : std::pair(event.time, 0.0));
    }
    std::ranges::sort(values);
    return 20 * std::ranges::unique(values).size() > values.size();
}

void recordMinimum(const Pattern& pattern, const SliderScale& scale, std::size_t axis, std::size_t best,
                   Outcome& outcome) {
    const bool space = axis == 0;
    const std::vector<double>& candidates = outcome.values().axes[axis].values;
    const std::string symbol = space ? "ε" : "δ";
    outcome.settings[outcome.values().axes[axis].name] = exactText(scale.snapped(candidates[best]));
    if (best == 0 && heavilyTied(pattern, space)) {
        outcome.warn(std::string("Many events share their ") + (space ? "places" : "times") +
                     ", and such ties pull cross-validation towards zero: it chose the smallest " + symbol +
                     " that was tried. Use the plug-in bandwidth, or jitter the events.");
    } else if (best == 0) {
        outcome.warn("Cross-validation chose the smallest " + symbol +
                     " that was tried, so the best may be smaller still.");
    } else if (best + 1 == candidates.size()) {
        outcome.warn("Cross-validation chose the largest " + symbol +
                     " that was tried: it finds no detail to keep along that axis.");
    }
}

Outcome scoresOf(const Request& request, const LagPlan& space, const LagPlan& time,
                 const IntensityPlan& intensity, Criterion criterion) {
    const Pattern& whole = request.cache.pattern();
    BandwidthSearch inSpace = searchFor(space);
    BandwidthSearch inTime = searchFor(time);
    const PairSum counted{Smoothing{Kernel::step(), {inSpace.reach()}},
                          Smoothing{Kernel::step(), {inTime.reach()}}};
    const auto most = std::size_t(SumCost(whole, counted, request.task).eventsFor(mostWork));
    const Pattern pattern = whole.withEvents(randomSample(whole.events(), most));
    std::vector<double> factors;
    if (!intensity.isConstant()) {
        const EventValues inverses = intensity.inversesAt(Margin::Neither);
        for (const std::size_t rank : randomIndices(whole.events().size(), most)) {
            factors.push_back(evenIntensity(whole) * inverses[rank]);
        }
    }
    Grid scores = criterion == Criterion::CompositeLikelihood
                      ? compositeLikelihoodScores(pattern, inSpace, inTime, factors, request.task)
                      : crossValidationScores(pattern, request.cache.tables().setCovariance(request.task),
                                              inSpace, inTime, factors, request.task);
    const auto best = std::size_t(std::ranges::min_element(scores.values()) - scores.values().begin());
    const double least = scores.values()[best];
    for (double& score : scores.values()) {
        score -= least;
    }
    Outcome outcome{{LagValues()}};
    if (const double share = double(most) / double(whole.events().size()); share < 1) {
        // In two dimensions the best bandwidths shrink with the sixth root of the number of pairs.
        for (BandwidthSearch* search : {&inSpace, &inTime}) {
            std::ranges::for_each(search->candidates, [&](double& candidate) {
                candidate = *parseNumber(roundedText(candidate * std::cbrt(share), 3));
            });
        }
        outcome.warn("The cross-validated ε and δ come from a random sample of " + countText(most, "event") +
                     ", rescaled to the whole pattern.");
    }
    const Parameter& epsilon = axisParameters(Dimension::Length).bandwidth;
    const Parameter& delta = axisParameters(Dimension::Time).bandwidth;
    outcome.values().axes = {{epsilon.name, epsilon.label, pattern.units().length, inSpace.candidates},
                             {delta.name, delta.label, pattern.units().time, inTime.candidates}};
    recordMinimum(pattern, space.scale(), 0, best / scores.columns(), outcome);
    recordMinimum(pattern, time.scale(), 1, best % scores.columns(), outcome);
    outcome.values().setEstimate("Score above the least", "", std::move(scores), {});
    return outcome;
}

} // namespace

std::optional<Criterion> criterionNamed(std::string_view selector) {
    return selector == "cross-validation"       ? std::optional(Criterion::LeastSquares)
           : selector == "composite-likelihood" ? std::optional(Criterion::CompositeLikelihood)
                                                : std::nullopt;
}

std::shared_ptr<const Outcome> crossValidation(const Request& request, Criterion criterion) {
    // The range of lags must not move with the bandwidths that are being judged.
    Request plain{request.cache, request.settings, Precision::Exact, request.task};
    const IntensityPlan intensity(plain);
    std::string key = "cross-validation " + std::to_string(int(criterion)) + intensity.key() + "\n" +
                      scaleParameter().valueIn(plain.settings);
    for (const Dimension dimension : {Dimension::Length, Dimension::Time}) {
        const AxisParameters& parameters = axisParameters(dimension);
        plain.settings.erase(parameters.bandwidth.name);
        key +=
            "\n" + parameters.kernel.valueIn(plain.settings) + " " + parameters.lags.valueIn(plain.settings);
    }
    return request.cache.memo().get(key, [&] {
        return scoresOf(plain, LagPlan::smoothed(plain, Dimension::Length),
                        LagPlan::smoothed(plain, Dimension::Time), intensity, criterion);
    });
}

BandwidthAdvice adviseOnBandwidths(const Method& statistic, const Request& request) {
    BandwidthAdvice advice;
    if (statistic.crossValidates()) {
        advice.scores = crossValidation(request);
        for (const auto& [name, value] : Settings(advice.scores->settings)) {
            advice.marks[name] = {{"cross-validation", *parseNumber(value)}};
            if (criterionNamed(settingOf(request.settings, name)) == Criterion::CompositeLikelihood) {
                advice.scores = crossValidation(request, Criterion::CompositeLikelihood);
            }
        }
    }
    FormHints hints;
    const Request complete{request.cache,
                           withDefaults(statistic.parameters, request.settings),
                           request.precision,
                           request.task,
                           {},
                           &hints};
    Outcome described;
    IntensityPlan(complete).model().describe(described, true);
    for (const auto& [name, scale] : hints.scales) {
        advice.marks[name] = scale.marks;
    }
    return advice;
}

void preparePreviews(const Method& statistic, const Request& request) {
    if (statistic.isSmoothed() && statistic.takesEnvelope) {
        statistic.compute({request.cache, withDefaults(statistic.parameters, request.settings),
                           Precision::Binning, request.task});
    }
}

} // namespace stipple
