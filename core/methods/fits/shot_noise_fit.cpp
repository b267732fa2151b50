#include "core/methods/fits/shot_noise_fit.h"

#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/inference/minimum_contrast.h"
#include "core/methods/fits/bootstrap.h"
#include "core/methods/fits/fit_reading.h"
#include "core/methods/models/model.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/sum_plan.h"
#include "core/simulators/theory.h"

#include <numbers>

namespace stipple {
namespace {

const Parameter& durationParameter() {
    static const Parameter declared{
        .name = "duration",
        .label = "Duration t*",
        .kind = Parameter::Kind::Amount,
        .help = "How long an outbreak lasts: the lag at which the curve in time levels "
                "off. By default it is suggested from that curve.",
        .dimension = Dimension::Time,
        .range = {1e-30, 1e30}};
    return declared;
}

const Parameter& timeCurveParameter() {
    static const Parameter declared{
        .name = "time-curve",
        .label = "Curve in time",
        .kind = Parameter::Kind::Choice,
        .help = "The curve from which t* and α are estimated. K₂, as in the 2012 paper, uses all pairs, and "
                "when there are few outbreaks the pairs from different outbreaks hide its shape. K within 4σ "
                "has the same shape without those pairs.",
        .fallback = "near",
        .choices = {{"near", "K within 4σ"}, {"k2", "K₂, of all pairs"}}};
    return declared;
}

enum class Matched { K1, K2, KAtOneDistance };

/// A curve to be matched, at the lags where it has a value.
struct MatchedCurve {
    Outcome outcome;
    /// For rounded times, the ends of the steps that the lags take in.
    std::vector<double> lags = {};
    std::vector<double> values = {};
    std::vector<double> excess = {};
    /// Where in the result they are.
    std::vector<std::size_t> cells = {};
};

/// Remembered, since a slider for t* asks for them at each step.
std::shared_ptr<const MatchedCurve> curveOf(const Request& request, Matched matched,
                                            const Settings& settings) {
    const Method& statistic =
        oneNamed(kFunctions(), std::array{"k1", "k2", "k"}.at(std::size_t(matched)), "statistic");
    const Settings own = settingsFor(statistic.parameters, settings);
    return request.cache.memo().get(statistic.name + " " + IntensityPlan(request).key() + keyOf(own), [&] {
        MatchedCurve curve{statistic.compute({request.cache, own, Precision::Exact, request.task})};
        const Layer& k = curve.outcome.values().layers.front();
        std::vector<Axis>& axes = curve.outcome.values().axes;
        const double disc =
            matched == Matched::KAtOneDistance ? std::numbers::pi * std::pow(axes[0].values[0], 2) : 1;
        axes = {axes.back()};
        for (std::size_t cell = 0; cell < axes[0].values.size(); ++cell) {
            const double value = k.values.values()[cell];
            const double poisson = k.poisson.values()[cell];
            if (!std::isnan(value) && poisson > 0) {
                curve.lags.push_back(matched == Matched::K1 ? axes[0].values[cell] : poisson / (2 * disc));
                curve.values.push_back(value);
                curve.excess.push_back(value - poisson);
                curve.cells.push_back(cell);
            }
        }
        return curve;
    });
}

void requireLags(const MatchedCurve& curve, const std::string& setting) {
    if (curve.lags.size() < 2) {
        throw SettingError(
            setting,
            "That leaves fewer than two lags with a value to fit a curve to. Give more, or longer ones.");
    }
}

/// The excess over the Poisson value, with the model's.
LagValues excessCurve(const MatchedCurve& curve, const std::string& label,
                      const std::function<double(double)>& model) {
    const Layer& k = curve.outcome.values().layers.front();
    Grid values(k.values.values().size(), 1, undefined);
    Grid fitted = values;
    for (std::size_t at = 0; at < curve.cells.size(); ++at) {
        values(curve.cells[at], 0) = curve.excess[at];
        fitted(curve.cells[at], 0) = model(curve.lags[at]);
    }
    LagValues excess;
    excess.axes = curve.outcome.values().axes;
    excess.theoryLabel = "The fit";
    excess.layers = {{"estimate", label, k.unit, values, Layer::Role::Figure, Grid(values.rows(), 1), fitted},
                     {"fitted", "The fit", k.unit, fitted}};
    return excess;
}

double durationOf(const Request& request, const MatchedCurve& time) {
    const Pattern& pattern = request.cache.pattern();
    if (durationParameter().valueIn(request.settings).empty()) {
        if (!(rangeOf(time.excess).high > 0)) {
            throw DataError(
                "The curve in time is nowhere above its Poisson value, so there are no outbreaks in time to "
                "fit. If the intensity is fitted, smooth it more widely.");
        }
        return time.outcome.values().axes[0].values[time.cells[levellingLag(time.lags, time.excess)]];
    }
    const double duration = durationParameter().numberIn(request.settings);
    if (duration >= pattern.period().length() || duration < 2 * pattern.timeStep()) {
        throw SettingError(durationParameter().name,
                           "Give a duration shorter than the period, which is " +
                               quantityText(pattern.period().length(), pattern.units().time, 6) +
                               (pattern.timeStep() > 0
                                    ? ", and of at least two steps of " +
                                          quantityText(pattern.timeStep(), pattern.units().time)
                                    : "") +
                               ".");
    }
    return duration;
}

/// Up to 64 lags, which end at `last` or with the last whole step within it.
std::string lagsUpTo(double last, double step) {
    if (step == 0) {
        return exactText(last / 64) + ":" + exactText(last) + ":64";
    }
    const double steps = std::floor(last / step + 1e-9);
    const double stride = std::ceil((steps + 1) / 64);
    const double strides = std::floor(steps / stride);
    return exactText((steps - strides * stride) * step) + ":" + exactText(steps * step) + ":" +
           exactText(strides + 1);
}

/// Far beyond the clusters K₁ adds only noise, which grows as r², so default distances are cut after a first
/// fit.
std::shared_ptr<const MatchedCurve> curveInSpace(const Request& request) {
    std::shared_ptr<const MatchedCurve> whole = curveOf(request, Matched::K1, request.settings);
    requireLags(*whole, "r");
    if (!settingOf(request.settings, "r").empty()) {
        return whole;
    }
    const double longest = whole->lags.back();
    Settings settings = request.settings;
    settings["r"] =
        lagsUpTo(std::clamp(6 * fitThomas(whole->lags, whole->values).sigma.value, longest / 8, longest), 0);
    return curveOf(request, Matched::K1, settings);
}

void warnOfLimits(const ThomasFit& space, const Fitted& rate, bool stillRising, Outcome& outcome) {
    if (space.sigma.atLowEnd()) {
        outcome.warn(
            "σ is the least that was tried: the clusters are narrower than the shortest distance, or "
            "are events that share a place. Give shorter distances, or jitter the places.");
    } else if (space.sigma.atHighEnd()) {
        outcome.warn("σ is the largest that was tried: K₁ does not level off, as with a trend. Use a fitted "
                     "intensity, or longer distances.");
    }
    if (rate.atLowEnd() || rate.atHighEnd()) {
        outcome.warn(
            rate.atLowEnd()
                ? "α is the least that was tried: events come evenly up to t*. A longer t* may fit better."
                : "α is the largest that was tried: clusters are over long before t*. Shorten it.");
    }
    if (stillRising) {
        outcome.warn("The curve in time does not level off within the time lags, as with a trend, so t* is "
                     "the longest "
                     "of them. Use a fitted intensity, or longer lags.");
    }
}

/// Adds the model that the coefficients describe.
void addModel(const Settings& used, const Pattern& pattern, Outcome& outcome) {
    auto& fit = std::get<ModelFit>(outcome.parts.front());
    const IntensitySource source = IntensitySource::in(used);
    if (source.kind == "column") {
        fit.whyNoModel = "A column gives no intensity between the events, so this fit cannot be simulated.";
        return;
    }
    SavedModel saved{&modelNamed("shot-noise"), {}, true};
    saved.settings = settingsFor(saved.model->parameters, used);
    if (source.kind == "constant") {
        saved.settings["intensity"] = exactText(double(pattern.events().size()) / pattern.volume());
    }
    saved.settings.insert({{"sigma", exactText(outcome.figure("sigma"))},
                           {"rate", exactText(outcome.figure("rate"))},
                           {"parent-intensity", exactText(outcome.figure("parent_intensity"))}});
    fit.model = saved;
}

std::string readShotNoise(const Request& request, const Outcome& fit, bool doubtful) {
    const Pattern& pattern = request.cache.pattern();
    const Units& units = pattern.units();
    const std::string doubt = doubtOfInteraction(request);
    const std::string lead = doubt.empty() ? "The fit has outbreaks" : doubt + " It has clusters";
    const double clusters = fit.figure("parent_intensity") * pattern.volume();
    return lead + " that spread by σ = " + quantityText(fit.figure("sigma"), units.length) +
           ", fade at a rate of α = " + quantityText(fit.figure("rate"), unitText(units, 0, -1)) +
           " and end after t* = " + quantityText(fit.figure("duration"), units.time) +
           ". They start at a rate of ν = " +
           quantityText(fit.figure("parent_intensity"), unitText(units, -2, -1)) + ": about " +
           roundedText(clusters, 2) + " in this study area and period, with " +
           roundedText(double(pattern.events().size()) / clusters, 2) + " events each. " +
           (doubtful ? "It is doubtful: see the warnings. " : "") +
           "A fit is no test: check it with an envelope.";
}

Outcome matchShotNoise(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const std::shared_ptr<const MatchedCurve> space = curveInSpace(request);
    const ThomasFit thomas = fitThomas(space->lags, space->values);
    if (thomas.plateau.atLowEnd()) {
        throw DataError("K₁ is not above its Poisson value, so there are no clusters to fit. If the "
                        "intensity is fitted, smooth it more widely.");
    }

    const bool near = timeCurveParameter().choiceIn(request.settings) == "near";
    const double reach = std::min(4 * thomas.sigma.value, space->lags.back());
    Settings within = request.settings;
    within["r"] = exactText(reach);
    const std::shared_ptr<const MatchedCurve> time =
        curveOf(request, near ? Matched::KAtOneDistance : Matched::K2, within);
    requireLags(*time, "t");
    const double duration = durationOf(request, *time);
    within["t"] = lagsUpTo(duration, pattern.timeStep());
    const std::shared_ptr<const MatchedCurve> early =
        curveOf(request, near ? Matched::KAtOneDistance : Matched::K2, within);
    requireLags(*early, durationParameter().name);
    if (!(early->excess.back() > 0)) {
        throw DataError("The curve in time is not above its Poisson value at t* = " +
                            quantityText(duration, pattern.units().time) +
                            ". Choose a duration at which it is.",
                        durationParameter().name);
    }
    const Fitted rate = fitDecayRate(early->lags, early->excess, duration);
    const double level = early->excess.back() / siblingLagShare(early->lags.back(), rate.value, duration);
    const double parents =
        parentIntensityFactor(rate.value, duration, pattern.period().length()) / thomas.plateau.value;

    const LagValues inSpace = excessCurve(*space, "K₁ − πr²", [&](double r) { return thomas.excessAt(r); });
    LagValues inTime = excessCurve(*time, near ? "K − 2πr²t within 4σ" : "K₂ − 2t", [&](double t) {
        return level * siblingLagShare(t, rate.value, duration);
    });
    inTime.axes[0].mark = {"t*", duration};
    Outcome outcome = space->outcome;
    outcome.parts = {ModelFit{{{"sigma", thomas.sigma.value},
                               {"rate", rate.value},
                               {"duration", duration},
                               {"parent_intensity", parents},
                               {"planar_parent_intensity", 1 / thomas.plateau.value}},
                              {inSpace, inTime}}};
    outcome.settings.insert(time->outcome.settings.begin(), time->outcome.settings.end());
    outcome.settings[durationParameter().name] = exactText(duration);
    const std::vector<double>& lags = time->outcome.values().axes[0].values;
    request.offerScale(durationParameter(), {duration,
                                             {std::max(lags.back() / 40, 2 * pattern.timeStep()),
                                              std::max(lags.back(), 3 * pattern.timeStep())}});
    IntensityPlan(request).describe(outcome); // remembered curves offer no scales
    addModel(settingsUsedBy(shotNoiseFit().parameters, request, outcome), pattern, outcome);
    const std::size_t earlierWarnings = outcome.warnings.size();
    warnOfLimits(thomas, rate,
                 durationParameter().valueIn(request.settings).empty() && duration == lags.back(), outcome);

    if (parents * pattern.volume() > double(pattern.events().size())) {
        outcome.warn("The clusters have under one event each, so there may be no clustering at all. Test K "
                     "against chance first.");
    }
    outcome.question = "How large are the outbreaks, and how long do they last?";
    outcome.reading = readShotNoise(request, outcome, outcome.warnings.size() > earlierWarnings);
    outcome.gist = {Gist::Evidence::Untested, fitVerdict,
                    "About " + roundedText(parents * pattern.volume(), 2) + " clusters",
                    "spreading by " + scaleText(thomas.sigma.value, duration, pattern.units())};
    warnOfGaps(inSpace, outcome);
    return outcome;
}

Outcome fitShotNoise(const Request& request) {
    const Units& units = request.cache.pattern().units();
    const auto termsOf = [&](const Outcome& fit) {
        return std::vector<ModelFit::Term>{
            {"sigma", "Spread σ", units.length, fit.figure("sigma")},
            {"rate", "Rate of decay α", unitText(units, 0, -1), fit.figure("rate")},
            {"duration", "Duration t*", units.time, fit.figure("duration")},
            {"parent_intensity", "Parent intensity ν", unitText(units, -2, -1),
             fit.figure("parent_intensity")}};
    };
    Outcome outcome = matchShotNoise(request);
    std::get<ModelFit>(outcome.parts.front()).terms = termsOf(outcome);
    addBootstrapIntervals(
        request,
        [&](const Request& again) {
            std::vector<double> estimates;
            std::ranges::transform(termsOf(matchShotNoise(again)), std::back_inserter(estimates),
                                   &ModelFit::Term::estimate);
            return estimates;
        },
        outcome);
    return outcome;
}

} // namespace

const std::vector<Method>& shotNoiseFits() {
    static const std::vector<Method> declared{
        {.name = "shot-noise",
         .label = "Fit shot-noise outbreaks",
         .heading = headings::fit,
         .help = "The spread, decay and number of outbreaks whose K functions match the pattern's.",
         .parameters = cylinderParameters(concatenated({{durationParameter(), timeCurveParameter()},
                                                        weightParameters(),
                                                        {bootstrapsParameter(0), bootstrapSeedParameter()}})),
         .compute = fitShotNoise,
         .gives = PartKind::ModelFit,
         .verb = Verb::Fit,
         .manual = "docs/minimum-contrast.md#shot-noise-outbreaks",
         .references = {literature::shotNoise},
         .check = &oneNamed(kFunctions(), "separability-f", "statistic")}};
    return declared;
}

const Method& shotNoiseFit() {
    return shotNoiseFits().front();
}

} // namespace stipple
