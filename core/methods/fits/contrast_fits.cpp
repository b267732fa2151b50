// The fits of Cox models to the K function.

#include "core/analysis/spoken.h"
#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/fits/bootstrap.h"
#include "core/methods/fits/fit_reading.h"
#include "core/methods/fits/matched_k.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/models/model.h"
#include "core/methods/second_order/statistic.h"

namespace stipple {
namespace {

std::vector<ModelFit::Term> contrastTerms(const Pattern& pattern, KExcess excess,
                                          const Eigen::VectorXd& logs) {
    const Units& units = pattern.units();
    const Eigen::ArrayXd own = logs.array().exp();
    if (excess == logGaussianExcess) {
        return {{"variance", "Variance of the field", "", own[0]},
                {"space_scale", "Scale in space", units.length, own[1]},
                {"time_scale", "Scale in time", units.time, own[2]}};
    }
    const bool timed = excess == clusterExcess;
    std::vector<ModelFit::Term> terms{
        {"parent_intensity", "Parent intensity ν", unitText(units, -2, timed ? -1 : 0), 1 / own[0]},
        {"offspring", "Events in a cluster", "",
         own[0] * double(pattern.events().size()) / (timed ? pattern.volume() : pattern.area())},
        {"sigma", "Spread σ", units.length, own[1]}};
    if (timed) {
        terms.push_back({"rate", "Rate of decay α", unitText(units, 0, -1), 1 / own[2]});
    }
    return terms;
}

/// Two cells for each correlation length, as long as simulations stay quick.
std::string fieldCellsFor(const Pattern& pattern, const ModelFit& fit) {
    const auto along = [&](double length, const char* scale) {
        return exactText(std::clamp(std::ceil(2 * length / fit.term(scale).estimate), 24.0, 80.0));
    };
    const Box& bounds = pattern.window().bounds();
    return joined({along(bounds.x.length(), "space_scale"), along(bounds.y.length(), "space_scale"),
                   along(pattern.period().length(), "time_scale")},
                  ",");
}

void addContrastModel(const std::string& name, const Pattern& pattern, const Settings& used, ModelFit& fit) {
    const std::string kind = IntensitySource::in(used).kind;
    if (kind == "column" || kind == "population") {
        fit.whyNoModel =
            "A fit with that intensity cannot be simulated. Use a kernel estimate or a regression.";
        return;
    }
    Settings settings = used;
    for (const ModelFit::Term& term : fit.terms) {
        std::string setting = term.name;
        std::ranges::replace(setting, '_', '-');
        settings[setting] = exactText(term.estimate);
    }
    if (name == "log-gaussian") {
        settings.insert({{"cells", fieldCellsFor(pattern, fit)}, {"embedding", "approximate"}});
    }
    if (kind == "constant") {
        settings["intensity"] = exactText(double(pattern.events().size()) / pattern.volume());
    }
    settings.erase("offspring"); // the intensity decides it
    fit.model = {&modelNamed(name), settingsFor(modelNamed(name).parameters, settings), true};
}

std::vector<std::string> contrastDoubts(const Request& request, KExcess excess, const MatchedK& matched) {
    std::vector<std::string> doubts{excess == thomasExcess ? "" : doubtOfInteraction(request)};
    const auto isAt = [&](const Eigen::VectorXd& bound, Eigen::Index k) {
        return std::abs(matched.logs[k] - bound[k]) < 0.02;
    };
    if (isAt(matched.bounds.lower, 0) || excess(matched.logs, matched.k.r.back(), matched.k.t.back()) <
                                             0.02 * rangeOf(matched.k.poisson.values()).high) {
        doubts.emplace_back("K is hardly above its Poisson value, so there are no clusters to fit. If the "
                            "intensity is fitted, smooth it more widely.");
    } else if (isAt(matched.bounds.upper, 0)) {
        doubts.emplace_back("The clustering is stronger than the model can be. Check for duplicates, or use "
                            "a fitted intensity.");
    }
    for (Eigen::Index k = 1; k < matched.logs.size(); ++k) {
        const std::string scale = k == 1 ? "The scale in space" : "The scale in time";
        if (isAt(matched.bounds.upper, k)) {
            doubts.push_back(scale + " is the largest that was tried: K does not level off, as with a trend. "
                                     "Use a fitted intensity, or longer lags.");
        } else if (std::exp(matched.logs[k]) < (k == 1 ? matched.k.r[1] : matched.k.t[1]) / 10) {
            doubts.push_back(scale + " is far below the shortest lags, as when events share their places or "
                                     "times. Give shorter lags, or jitter the events.");
        }
    }
    std::erase(doubts, "");
    return doubts;
}

void readContrast(const Pattern& pattern, KExcess excess, const ModelFit& fit, Outcome& outcome) {
    const Units& units = pattern.units();
    const auto distance = [&](const char* term) {
        return spokenLag(fit.term(term).estimate, Dimension::Length, units.length, 2);
    };
    const auto delay = [&](double value) { return spokenLag(value, Dimension::Time, units.time, 2); };
    if (excess == logGaussianExcess) {
        const std::string factor = roundedText(std::exp(std::sqrt(fit.term("variance").estimate)), 2);
        outcome.gist = {Gist::Evidence::Untested, fitVerdict, "Risk varies by a factor of " + factor,
                        "over " + distance("space_scale") + " and " + delay(fit.term("time_scale").estimate)};
        outcome.reading = "The unseen risk is typically a factor of " + factor +
                          " above or below its median, and changes " + outcome.gist.scale + ".";
    } else {
        const bool timed = excess == clusterExcess;
        const std::string count = roundedText(
            fit.term("parent_intensity").estimate * (timed ? pattern.volume() : pattern.area()), 2);
        outcome.gist = {Gist::Evidence::Untested, fitVerdict, "About " + count + " clusters",
                        "spreading by " + distance("sigma") +
                            (timed ? " and " + delay(1 / fit.term("rate").estimate) : "")};
        outcome.reading = "The fit has about " + count + " clusters of " +
                          roundedText(fit.term("offspring").estimate, 2) + " events each, " +
                          outcome.gist.scale + "." +
                          (timed ? "" : " Places alone cannot tell such clusters from towns.");
    }
    outcome.reading += " A fit is no test: check it with an envelope.";
}

Outcome fitByContrast(const Request& request, const std::string& model, KExcess excess) {
    const Pattern& pattern = request.cache.pattern();
    const MatchedK matched = matchK(request, excess);
    Outcome outcome{.parts = {},
                    .warnings = matched.estimate.warnings,
                    .settings = matched.estimate.settings,
                    .question = "How large and how strong are the clusters?"};
    IntensityPlan(request).describe(outcome); // for the sliders' scales
    ModelFit fit{.coefficients = {},
                 .curves = matched.curves(excess),
                 .terms = contrastTerms(pattern, excess, matched.logs)};
    addContrastModel(model, pattern, outcome.settings, fit);
    readContrast(pattern, excess, fit, outcome);
    outcome.parts = {std::move(fit)};
    const std::vector<std::string> doubts = contrastDoubts(request, excess, matched);
    putDoubtsFirst(doubts, outcome);
    if (doubts.empty()) {
        addBootstrapIntervals(
            request,
            [&](Request again) {
                again.settings = matched.estimate.settings;
                std::vector<double> estimates;
                std::ranges::transform(
                    contrastTerms(again.cache.pattern(), excess, matchK(again, excess).logs),
                    std::back_inserter(estimates), &ModelFit::Term::estimate);
                return estimates;
            },
            outcome);
    }
    return outcome;
}

Method contrastMethod(const std::string& model, const std::string& label, const std::string& help,
                      KExcess excess) {
    const Method& statistic = matchedStatistic(excess);
    return {.name = "fit-" + model,
            .label = label,
            .heading = headings::fit,
            .help = help,
            .parameters =
                concatenated({statistic.parameters, {bootstrapsParameter(39), bootstrapSeedParameter()}}),
            .compute = [=](const Request& request) { return fitByContrast(request, model, excess); },
            .gives = PartKind::ModelFit,
            .verb = Verb::Fit,
            .manual = "docs/minimum-contrast.md",
            .references = {"Diggle and Gratton (1984). Monte Carlo methods of inference for implicit "
                           "statistical models. Journal of the Royal Statistical Society B 46, 193–227."},
            .domain = statistic.domain,
            .check = excess == thomasExcess ? &oneNamed(planarFunctions(), "planar-j", "statistic")
                                            : &productDensities().front(),
            .keywords = "minimum contrast Cox kppm",
            .procedure =
                "The model's K function was matched to the estimate by least squares on fourth roots. The "
                "intervals come from fitting it again to patterns that were simulated from the fit."};
}

} // namespace

const std::vector<Method>& contrastFits() {
    static const std::vector<Method> declared{
        contrastMethod("thomas", "Fit clusters of places",
                       "The number, size and spread of round clusters, by the Thomas model.", thomasExcess),
        contrastMethod("cluster", "Fit clusters in space and time",
                       "The number, size, spread and decay of clusters about unseen parents.", clusterExcess),
        contrastMethod(
            "log-gaussian", "Fit a field of risk",
            "How strongly, how widely and for how long an unseen risk varies, by the log-Gaussian Cox model.",
            logGaussianExcess)};
    return declared;
}

} // namespace stipple
