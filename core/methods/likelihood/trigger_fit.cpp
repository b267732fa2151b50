#include "core/methods/likelihood/trigger_fit.h"

#include "core/analysis/monte_carlo.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/data/source.h"
#include "core/methods/likelihood/kernel_mixture.h"
#include "core/methods/likelihood/regression_terms.h"
#include "core/methods/scale/pattern_scale.h"

namespace stipple {
namespace {

using Name = TriggerParameters::Name;

constexpr int mostAlternations = 80;

struct TriggerSettings {
    using Kind = Parameter::Kind;

    Parameter background{.name = "background",
                         .label = "Background",
                         .kind = Kind::Choice,
                         .help = "The rate of events that are not triggered by any other. If it is constant, "
                                 "towns and seasons are mistaken for triggering.",
                         .fallback = "kernel",
                         .choices = {{"kernel", "Smoothed from the events"},
                                     {"constant", "Constant"},
                                     {"poisson", "From covariates"}}};
    Parameter delayLaw{.name = "delay-law",
                       .label = "Delays",
                       .kind = Kind::Choice,
                       .help = "How the rate of offspring falls with time.",
                       .fallback = "exponential",
                       .choices = {{"exponential", "Exponential"}, {"power-law", "Power law"}}};
    Parameter offsetLaw{.name = "offset-law",
                        .label = "Offsets",
                        .kind = Kind::Choice,
                        .help = "How the rate of offspring falls with distance.",
                        .fallback = "gaussian",
                        .choices = {{"gaussian", "Gaussian"}, {"power-law", "Power law"}}};
    Parameter leastBandwidth{
        .name = "min-bandwidth",
        .label = "Minimum smoothing of the background",
        .kind = Kind::Number,
        .help = "No kernel of the background is narrower than this. By default it is chosen from the events.",
        .dimension = Dimension::Length,
        .range = {1e-15, 1e15},
        .advanced = true};
};

const TriggerSettings& triggerSettings() {
    static const TriggerSettings declared;
    return declared;
}

Parameter forBackground(Parameter parameter, const std::string& kind) {
    parameter.hiddenWhenIdle = true;
    parameter.whyIdle = [kind, own = parameter.whyIdle](const Settings& settings) {
        return settingOf(settings, "background") != kind
                   ? "It applies only to the background \"" + kind + "\"."
               : own ? own(settings)
                     : "";
    };
    return parameter;
}

/// Runs one fit.
class TriggerFitter {
public:
    TriggerFitter(const Request& request, TriggerModel model)
        : request_(request), etas_(model == TriggerModel::Etas),
          fit_{fittedEventsOf(request, etas_), lawsAskedFor()},
          likelihood_(catalogue(), request.cache.pattern().window(), fit_.parameters, request.task) {}

    TriggerFit run() {
        const BackgroundEstimator estimator = estimatorAskedFor();
        start(estimator);
        bool settled = false;
        for (int round = 0; round < mostAlternations && !settled; ++round) {
            request_.task.report("Fitting", 1 - std::exp(-round / 4.0));
            const double change = climb(round == 0 ? 20 : 3);
            settled = fit_.maximum.converged && (change < 1e-3 || background_.parameters == 0);
            if (!settled) {
                settleBackground(estimator);
            }
        }
        fit_.maximum.converged = settled;
        request_.task.report("Finding the errors", 0);
        fit_.covariance =
            covarianceAt([this](const Eigen::VectorXd& at) { return likelihood_(at, background_.shape); },
                         fit_.maximum, fit_.bounds);
        fit_.background = background_.rate;
        fit_.background.count *= std::exp(fit_.maximum.at[Name::LogBackground]);
        fit_.backgroundParameters = background_.parameters;
        fit_.parents = likelihood_.sums().likeliestParents(fit_.kernel(), catalogue().counted, request_.task);
        fit_.offspring = likelihood_.offspringInWindow(fit_.kernel());
        return fit_;
    }

private:
    const Catalogue& catalogue() const { return fit_.events.catalogue; }
    double side() const { return request_.cache.pattern().window().bounds().longerSide(); }

    TriggerParameters lawsAskedFor() const {
        return {etas_ || triggerSettings().delayLaw.choiceIn(request_.settings) == "power-law",
                etas_ || triggerSettings().offsetLaw.choiceIn(request_.settings) == "power-law"};
    }

    void start(const BackgroundEstimator& estimator) {
        fit_.chances.assign(catalogue().events.size(), 1);
        background_ = estimator(fit_.chances);
        setBounds();
        fit_.maximum.at = startingValues();
    }

    /// Maximises over the parameters with the background fixed. Returns the greatest change in any event's
    /// chance of being background.
    double climb(int mostRounds) {
        Eigen::VectorXd latest;
        const Objective objective = [&](const Eigen::VectorXd& at) {
            latest = at;

            return likelihood_(at, background_.shape, &triggered_);
        };
        fit_.maximum = maximise(objective, fit_.maximum.at, fit_.bounds, mostRounds);
        if (latest != fit_.maximum.at) {
            objective(fit_.maximum.at);
        }
        return updateChances();
    }

    double usualLeastSigma() {
        if (!etas_) {
            return std::max(KernelMixture::finestSigma(placesOf(catalogue().events)), 1e-5 * side());
        }
        // A rough fit first, since only the background events are to choose their smoothing.
        request_.task.report("Choosing the smoothing", 0);
        start(etasBackground(request_, catalogue(), likelihood_.angles(),
                             widestEtasSigma(request_, catalogue())));
        climb(3);
        return std::max(likeliestEtasSigma(request_, catalogue(), likelihood_.angles(), fit_.chances),
                        fit_.events.placeJitter);
    }

    BackgroundEstimator estimatorAskedFor() {
        const std::string kind = etas_ ? "kernel" : triggerSettings().background.choiceIn(request_.settings);
        if (kind != "kernel") {
            return kind == "constant" ? constantBackground(request_, catalogue())
                                      : regressionBackground(request_, catalogue(), fit_.events.warnings);
        }
        const Parameter& parameter = triggerSettings().leastBandwidth;
        const double least = parameter.valueIn(request_.settings).empty()
                                 ? *parseNumber(roundedText(usualLeastSigma(), 2))
                                 : parameter.numberIn(request_.settings);
        fit_.events.settings[parameter.name] = exactText(least);
        return (etas_ ? etasBackground : smoothBackground)(request_, catalogue(), likelihood_.angles(),
                                                           least);
    }

    void setBounds() {
        const double duration = catalogue().period.length();
        fit_.bounds = {Eigen::VectorXd::Zero(Name::Count), Eigen::VectorXd::Zero(Name::Count)};
        const auto allow = [this](Name name, double low, double high) {
            fit_.bounds.lower[name] = low;
            fit_.bounds.upper[name] = high;
        };
        const double everyEvent = std::log(double(fit_.events.count()) / background_.shape.integral);
        allow(Name::LogBackground, everyEvent - 12, everyEvent + 5);
        allow(Name::LogProductivity, std::log(1e-4), std::log(100));
        allow(Name::LogDelayScale, std::log(1e-9 * duration), std::log(duration / 4));
        allow(Name::LogSpaceScale, 2 * std::log(1e-5 * side()), 2 * std::log(side() / 3));
        if (fit_.parameters.powerInTime) {
            allow(Name::LogDelayExponent, std::log(0.001), std::log(10));
        }
        if (fit_.parameters.powerInSpace) {
            allow(Name::LogSpaceExponent, std::log(0.01), std::log(20));
        }
        if (etas_ && rangeOf(catalogue().magnitudes).length() > 0) {
            allow(Name::Alpha, 0, 6);
            allow(Name::Gamma, 0, 6);
        }
    }

    /// Starting values, from the scale at which the multiscale test finds the greatest excess.
    Eigen::VectorXd startingValues() const {
        const Pattern& pattern = request_.cache.pattern();
        const std::shared_ptr<const MultiscaleTests> tests = multiscaleOf(request_.cache, {}, request_.task);
        const PatternScale scale = suggestedScale(pattern, *tests);
        const ScaleTest& test = tests->ofAllPairs;
        const double excess = test.empty()
                                  ? 0
                                  : (test.observed.values()[test.peak] - test.expected.values()[test.peak]) /
                                        double(tests->events);
        const double share = std::clamp(excess, 0.03, 0.5);
        Eigen::VectorXd start = Eigen::VectorXd::Zero(Name::Count);
        start << std::log((1 - share) * double(fit_.events.count()) / background_.shape.integral),
            std::log(etas_ ? share / 2 : share), 1,
            std::log(scale.delay / (fit_.parameters.powerInTime ? 20 : 2)), std::log(0.3),
            2 * std::log(std::max(scale.distance / (fit_.parameters.powerInSpace ? 2 : 1.4),
                                  fit_.events.placeJitter)),
            0, 0.5;
        return start;
    }

    /// Updates each event's chance of being background, and returns the greatest change.
    double updateChances() {
        const double factor = std::exp(fit_.maximum.at[Name::LogBackground]);
        double change = 0;
        for (std::size_t k = 0; k < fit_.chances.size(); ++k) {
            const double own = factor * background_.shape.atEvents[k];
            const double chance = triggered_[k] > 0 ? own / (own + triggered_[k]) : 1;
            change = std::max(change, std::abs(chance - std::exchange(fit_.chances[k], chance)));
        }
        return change;
    }

    /// Updating the background alone is cheap compared with updating the parameters.
    void settleBackground(const BackgroundEstimator& estimator) {
        for (int step = 0; step < 8; ++step) {
            if (step > 0 && updateChances() < 3e-4) {
                return;
            }
            background_ = estimator(fit_.chances);
            double events = 0;
            for (std::size_t k = 0; k < fit_.chances.size(); ++k) {
                events += catalogue().counted[k] ? fit_.chances[k] : 0;
            }
            fit_.maximum.at[Name::LogBackground] = std::log(events / background_.shape.integral);
        }
    }

    const Request& request_;
    bool etas_;
    TriggerFit fit_;
    TriggerLikelihood likelihood_;
    Background background_;
    /// The rate that earlier events give each event.
    std::vector<double> triggered_;
};

} // namespace

std::vector<Parameter> triggerParameters(TriggerModel model) {
    const TriggerSettings& all = triggerSettings();
    Parameter seed = seedParameter();
    seed.help = "The seed for jittering rounded times and repeated places, and for declustering.";
    seed.advanced = true;
    if (model == TriggerModel::Etas) {
        return concatenated({magnitudeParameters(), {all.leastBandwidth, seed}});
    }
    std::vector<Parameter> parameters{all.background};
    std::ranges::transform(regressionParameters(), std::back_inserter(parameters),
                           [](const Parameter& each) { return forBackground(each, "poisson"); });
    return concatenated(
        {parameters, {all.delayLaw, all.offsetLaw, forBackground(all.leastBandwidth, "kernel"), seed}});
}

std::shared_ptr<const TriggerFit> fitTriggering(const Request& request, TriggerModel model) {
    const Settings own = settingsFor(triggerParameters(model), request.settings);
    return request.cache.eventMemo().get(std::to_string(int(model)) + keyOf(own) + versionOfFilesIn(own),
                                         [&] { return TriggerFitter(request, model).run(); });
}

} // namespace stipple
