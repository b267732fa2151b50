#include "core/methods/fits/trigger_reading.h"

#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/data/health.h"
#include "core/data/pattern_cache.h"
#include "core/methods/fits/fit_reading.h"

namespace stipple {
namespace {

using Parameters = TriggerParameters;

/// A reported coefficient, as a function of the parameter that the optimiser works with.
struct Coefficient {
    Parameters::Name parameter;
    const char* name;
    const char* label;
    std::string unit = {};
    double (*of)(double) = [](double logarithm) { return std::exp(logarithm); };
};

std::vector<Coefficient> coefficientsOf(const Parameters& laws, TriggerModel model, const Units& units) {
    const auto exponent = [](double logarithm) { return 1 + std::exp(logarithm); };
    const auto itself = [](double value) { return value; };
    const Coefficient c{Parameters::LogDelayScale, "c", "Delay c", units.time};
    const Coefficient p{Parameters::LogDelayExponent, "p", "Exponent of delays p", "", exponent};
    const Coefficient d{Parameters::LogSpaceScale, "D", "Area D", unitText(units, 2, 0)};
    const Coefficient q{Parameters::LogSpaceExponent, "q", "Exponent of distances q", "", exponent};
    if (model == TriggerModel::Etas) {
        return {{Parameters::LogBackground, "mu", "Background factor μ"},
                {Parameters::LogProductivity, "A", "Productivity A"},
                c,
                {Parameters::Alpha, "alpha", "Effect of magnitude on productivity α", "", itself},
                p,
                d,
                q,
                {Parameters::Gamma, "gamma", "Growth of the area γ", "", itself}};
    }
    return {{Parameters::LogBackground, "background", "Mean background", unitText(units, -2, -1)},
            {Parameters::LogProductivity, "branching", "Branching ratio η"},
            laws.powerInSpace
                ? d
                : Coefficient{Parameters::LogSpaceScale, "sigma", "Spread σ", units.length,
                              [](double logarithm) { return std::sqrt(std::exp(logarithm) / 2); }},
            q,
            laws.powerInTime
                ? c
                : Coefficient{Parameters::LogDelayScale, "rate", "Rate of decay β", unitText(units, 0, -1),
                              [](double logarithm) { return std::exp(-logarithm); }},
            p};
}

/// For each parameter, what it means and what to try if it ends at its lower bound, and at its upper. Empty
/// where that is a sound value.
constexpr std::array<std::array<const char*, 2>, Parameters::Count> boundDoubts{
    {{"The fit takes every event to be triggered, and finds no background. Try a smoothed background, or a "
      "longer period.",
      "The background has reached its limit. Try a constant one."},
     {"The fit finds no triggering at all. A regression may describe the events better.",
      "The productivity has reached its limit. Try a higher threshold, or the Hawkes model with exponential "
      "delays."},
     {"", "Only the largest events have aftershocks, so α has reached its limit. Try a lower threshold, or a "
          "longer period."},
     {"The fitted delays have shrunk to zero, as when events are entered twice. Remove the duplicates.",
      "The delays have grown as long as the period allows, so the fit describes a trend or lasting hot "
      "spots. Try a smoothed background, or a longer period."},
     {"The exponent p has fallen to 1, so offspring never cease and their number is not defined. Try a "
      "higher threshold, a longer period, or the Hawkes model with exponential delays.",
      "The exponent p has reached its limit, so the delays have no long tail. Fit the Hawkes model with "
      "exponential delays."},
     {"The fitted spread has shrunk to zero, as when events share their places. Jitter the places, or remove "
      "the "
      "duplicates.",
      "The spread has grown as wide as the study area allows, so the fit describes bursts that come "
      "everywhere at once. Try a background with a season."},
     {"The exponent q has fallen to 1, so offspring lie at any distance. Try a higher threshold, or the "
      "Hawkes model with Gaussian offsets.",
      "The exponent q has reached its limit, so the distances have no long tail. Fit the Hawkes model with "
      "Gaussian offsets."},
     {"", "The area grows so fast with magnitude that γ has reached its limit. Try a lower threshold."}}};

double medianDistance(const TriggerKernel& kernel, double magnitude) {
    return std::sqrt(kernel.squaredDistanceFrom(magnitude).quantile(0.5));
}

/// A power law can have a narrow core, even when its tail makes the median large.
double finestDistance(const TriggerFit& fit) {
    return std::min(medianDistance(fit.kernel(), 0),
                    fit.parameters.powerInSpace ? std::exp(fit.maximum.at[Parameters::LogSpaceScale] / 2)
                                                : HUGE_VAL);
}

double finestDelay(const TriggerFit& fit) {
    return std::min(2 * fit.kernel().delay.quantile(0.5),
                    fit.parameters.powerInTime ? std::exp(fit.maximum.at[Parameters::LogDelayScale])
                                               : HUGE_VAL);
}

std::string typicalScale(const TriggerKernel& kernel, double magnitude, const Units& units) {
    return "within " + spokenLag(medianDistance(kernel, magnitude), Dimension::Length, units.length, 2) +
           (units.length.empty() ? " in space and " : " and ") +
           spokenLag(kernel.delay.quantile(0.5), Dimension::Time, units.time, 2) +
           (units.time.empty() ? " in time" : "");
}

} // namespace

double branchingRatioOf(const TriggerFit& fit) {
    const Catalogue& catalogue = fit.events.catalogue;
    const TriggerKernel kernel = fit.kernel();
    double sum = 0;
    for (std::size_t k = 0; k < catalogue.events.size(); ++k) {
        sum += catalogue.counted[k] ? kernel.offspringOf(catalogue.magnitudes[k]) : 0;
    }
    return sum / double(fit.events.count());
}

std::vector<ModelFit::Term> triggerTerms(const TriggerFit& fit, TriggerModel model, const Units& units) {
    std::vector<ModelFit::Term> terms;
    for (const Coefficient& each : coefficientsOf(fit.parameters, model, units)) {
        const double at = fit.maximum.at[each.parameter];
        const double error =
            fit.maximum.converged ? std::sqrt(fit.covariance(each.parameter, each.parameter)) : undefined;
        const double slope = std::abs(each.of(at + 1e-6) - each.of(at - 1e-6)) / 2e-6;
        const auto [lower, upper] = std::minmax({each.of(at - 1.96 * error), each.of(at + 1.96 * error)});
        if (model == TriggerModel::Etas || !fit.bounds.isFixed(each.parameter)) {
            terms.push_back({each.name, each.label, each.unit, each.of(at), slope * error, lower, upper});
        }
    }
    return terms;
}

std::vector<std::string> doubtsAbout(const Request& request, const TriggerFit& fit) {
    const Pattern& pattern = request.cache.pattern();
    std::vector<std::string> doubts{doubtOfInteraction(request)};
    for (Eigen::Index k = 0; k < Parameters::Count; ++k) {
        if (!fit.bounds.isFixed(k) && fit.bounds.isAtBound(fit.maximum.at, k)) {
            doubts.emplace_back(boundDoubts.at(k).at(fit.maximum.at[k] > fit.bounds.lower[k] + 1e-3 ? 1 : 0));
        }
    }
    if (!fit.maximum.converged || fit.covariance.diagonal().array().isNaN().all()) {
        doubts.emplace_back(
            "The fit did not converge at a maximum. Try a simpler model or background, or more events.");
    }
    const double ratio = branchingRatioOf(fit);
    if (ratio >= 1) {
        doubts.emplace_back(
            "The branching ratio is 1 or more, so the fitted families would grow without end. The events may "
            "be an epidemic that is still growing, or have a trend or a long tail of delays that the model "
            "mistakes for one. Try another background, period or threshold.");
    } else if (fit.kernel().delay.quantile(0.5) / (1 - ratio) > pattern.period().length() / 12) {
        doubts.emplace_back(
            "The fitted families last for much of the period, so they cannot be told apart from lasting hot "
            "spots that the background misses, such as villages or addresses. "
            "Use a longer period, or read the overview for the excess at short delays.");
    }
    if (fit.covariance(Parameters::LogProductivity, Parameters::LogProductivity) > 1.4) {
        doubts.emplace_back("There is too little triggering to measure: the number of offspring is uncertain "
                            "by a factor of over 100. Use more events.");
    }
    if (finestDistance(fit) <
        1.5 * std::max(fit.events.placeJitter, request.cache.provenance().placeJitter)) {
        doubts.emplace_back(
            "Many offspring come at the very same place, so the fitted spread is that of the jitter, and not "
            "of the events. Use finer places, or read the near-repeat table instead.");
    }
    if (finestDelay(fit) < std::max(pattern.timeStep(), request.cache.provenance().timeJitter)) {
        doubts.push_back(
            "Many offspring come within the " +
            (pattern.timeStep() > 0 ? "rounding of the times, which is to " + timeRoundingOf(pattern)
                                    : "jitter of the times") +
            ", so their delays cannot be estimated. Use finer times, and check for events that were "
            "entered twice.");
    }
    std::erase(doubts, "");
    return doubts;
}

void readTriggering(const Request& request, const TriggerFit& fit, TriggerModel model, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const TriggerKernel kernel = fit.kernel();
    const std::string share = roundedText(100 * outcome.figure("triggered_share"), 2) + "%";
    if (model == TriggerModel::Hawkes) {
        const ModelFit::Term& branching = outcome.find<ModelFit>()->term("branching");
        outcome.gist = {Gist::Evidence::Untested, fitVerdict,
                        "Each leads to " + roundedText(branching.estimate, 2) + " more",
                        typicalScale(kernel, 0, pattern.units())};
        outcome.reading = "Each event leads to " + roundedText(branching.estimate, 2) +
                          " more (95% interval " + intervalText(branching.lower, branching.upper) +
                          "), typically " + outcome.gist.scale + ". About " + share +
                          " of the events are triggered, and the rest are background.";
    } else {
        const double large =
            std::max(std::floor(fit.events.threshold + rangeOf(fit.events.catalogue.magnitudes).high),
                     fit.events.threshold);
        const std::string least = "magnitude " + roundedText(fit.events.threshold) + " or more";
        outcome.gist = {Gist::Evidence::Untested, fitVerdict, share + " are aftershocks", least};
        outcome.reading = "About " + share + " of the " + countText(fit.events.count(), "earthquake") +
                          " of " + least + " are aftershocks. One of magnitude " + roundedText(large) +
                          " has " + roundedText(kernel.offspringOf(large - fit.events.threshold), 2) +
                          " direct ones, typically " +
                          typicalScale(kernel, large - fit.events.threshold, pattern.units()) +
                          ". The b-value is " + roundedText(outcome.figure("b_value"), 2) + ".";
    }
    if (const double next = outcome.figure("expected_next"); !std::isnan(next)) {
        outcome.reading +=
            " The model expects " + roundedText(next, 2) + " more in the next " +
            spokenLag(*parseNumber(outcome.settings.at("horizon")), Dimension::Time, pattern.units().time) +
            (pattern.units().time.empty() ? " units of time." : ".");
    }
    if (pattern.timeStep() > kernel.delay.quantile(0.5) / 100) {
        outcome.warn("The times are rounded to " + timeRoundingOf(pattern) +
                     ", which would bias the fit, so each was moved at random within its step. Another seed "
                     "shows how much that matters.");
    }
    if (settingOf(request.settings, "background") == "constant") {
        outcome.warn(
            "With a constant background, towns and seasons are mistaken for triggering. Use a smoothed "
            "background, unless you know that the background rate is the same everywhere and at all times.");
    }
    if (const std::size_t left = pattern.events().size() - fit.events.count(); left > 0) {
        outcome.warn("The fit leaves out " + shareText(left, pattern.events().size(), "event") +
                     ", and simulates none so small. Filter them out before checking it with an envelope.");
    }
}

} // namespace stipple
