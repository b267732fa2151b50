// Regression of the rate of events on covariates and time.

#include "core/analysis/fit_reference.h"
#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/fits/fit_checks.h"
#include "core/methods/fits/fit_reading.h"
#include "core/methods/fits/regression_effects.h"
#include "core/methods/models/model.h"
#include "core/methods/second_order/statistic.h"

namespace stipple {
namespace {

MapField mapsOf(const Pattern& pattern, const Regression& regression, const SeparableRate& rate) {
    FitMaps maps(pattern);
    const std::vector<double> expected = maps.countsOf(rate, rate.count);
    maps.addRate("estimate", "Fitted events", expected, false);
    maps.addResidual(regression.events(), expected);
    return maps.field();
}

std::string whyUnsettled(const Regression& regression) {
    const std::vector<std::string> empty = emptyCategoriesOf(regression);
    return empty.empty()
               ? "The fit did not converge, as happens when a stretch of a covariate has no events. "
                 "Use fewer terms."
               : "The fit did not converge, since there are no events for " + listText(empty, "or") +
                     ". Leave out the term, or the part of the study area that has none.";
}

Outcome fitPoisson(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    request.task.report("Fitting", 0);
    Outcome outcome;
    outcome.question = "What does the rate of events depend on?";
    describeCovariates(request, outcome.settings);
    const Regression regression(request, eventsAtMidStep(pattern), pattern.coveredPeriod());
    const Regression::Fit fitted = regression.fit({}, request.task);
    const RegressionEffects effects(pattern, regression, fitted);
    const SeparableRate rate = regression.rateOf(fitted);
    outcome.warnings = regression.warnings();

    ModelFit fit{.coefficients = {}, .curves = {}, .terms = effects.coefficients()};
    const bool settled = isSettled(regression, fitted);
    if (settled) {
        fit.curves = effects.curves();
        fit.asIntensity =
            FitReference{"poisson", settingsUsedBy(regressionParameters(), request, outcome)}.text();
        fit.model = {&modelNamed("poisson"), {{"intensity", fit.asIntensity}}, true};
        effects.describe(outcome);
    } else {
        fit.whyNoModel = "The fit did not converge.";
        std::ranges::for_each(fit.terms, [](ModelFit::Term& term) {
            term = {term.name, term.label, term.unit, term.estimate};
        });
    }
    if (pattern.hasTimes()) {
        fit.curves.push_back(
            rescaledTimes(pattern, regression.events(),
                          expectedUntil(rate, pattern.coveredPeriod().low, checkingTimes(pattern)), outcome));
    }
    addLikelihood(fitted.logLikelihood, double(fit.terms.size()), regression.events().size(), outcome);
    putDoubtsFirst(std::vector<std::string>(settled ? 0 : 1, whyUnsettled(regression)), outcome);
    outcome.parts = {std::move(fit), mapsOf(pattern, regression, rate)};
    return outcome;
}

} // namespace

const std::vector<Method>& poissonFit() {
    static const std::vector<Method> declared{
        {.name = "fit-poisson",
         .label = "Regression on covariates",
         .heading = headings::fit,
         .help = "How the rate of events depends on maps, a trend, the season or the day of the week.",
         .parameters = regressionParameters(),
         .compute = fitPoisson,
         .gives = PartKind::ModelFit,
         .verb = Verb::Fit,
         .manual = "docs/regression.md",
         .references = {"Baddeley, Rubak and Turner (2015). Spatial Point Patterns: Methodology and "
                        "Applications with R. Chapman and Hall/CRC."},
         .domain = Domain::Plane,
         .check = &oneNamed(planarFunctions(), "planar-pair-correlation", "statistic"),
         .keywords = "poisson fit ppm glm raster elevation distance offset harmonics spline what drives",
         .procedure = "A Poisson process whose log rate is linear in the terms was fitted by maximum "
                      "likelihood. Each interval uses the larger of the plain standard error and a sandwich "
                      "error from about 40 blocks of the study area or period, which allows for clustering.",
         .alsoGives = {PartKind::MapField}}};
    return declared;
}

} // namespace stipple
