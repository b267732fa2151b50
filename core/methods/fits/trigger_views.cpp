#include "core/methods/fits/trigger_views.h"

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/fits/fit_checks.h"

namespace stipple {
namespace {

/// About so many simulated events make a map.
constexpr double mapEvents = 200'000;

LagValues shareCurve(Axis axis, const TriggerKernel::Law& law, double longest) {
    const bool squared = axis.dimension == Dimension::Length;
    const auto lagOf = [&](double share) {
        return squared ? std::sqrt(law.quantile(share)) : law.quantile(share);
    };
    axis.values = cellCentres({0, std::min({lagOf(0.99), 10 * lagOf(0.5), longest})}, 128);
    LagValues curve;
    curve.curveLabel = squared ? "Offspring within each distance" : "Offspring within each delay";
    curve.layers = {{"estimate", "Share", "",
                     tabulated(axis.values.size(),
                               [&](std::size_t k) {
                                   return law.within(axis.values[k] * (squared ? axis.values[k] : 1)).value;
                               }),
                     Layer::Role::Figure}};
    curve.axes = {std::move(axis)};
    return curve;
}

/// The mean number of direct offspring that the catalogue's events have in the window within a stretch of
/// time.
double offspringDuring(const TriggerFit& fit, Interval times) {
    const TriggerKernel::Law delay = fit.kernel().delay;
    const std::vector<Event>& events = fit.events.catalogue.events;
    double sum = 0;
    for (std::size_t k = 0; k < events.size() && events[k].time < times.high; ++k) {
        sum += fit.offspring[k] *
               (delay.within(times.high - events[k].time).value -
                (events[k].time < times.low ? delay.within(times.low - events[k].time).value : 0));
    }
    return sum;
}

/// Simulates the direct offspring of this many copies of the catalogue, wherever they fall.
std::vector<Event> directOffspring(const TriggerFit& fit, Interval times, double copies,
                                   RandomStream random) {
    const Catalogue& catalogue = fit.events.catalogue;
    const TriggerKernel kernel = fit.kernel();
    std::vector<Event> offspring;
    for (std::size_t k = 0; k < catalogue.events.size(); ++k) {
        addOffspring(catalogue.events[k], catalogue.magnitudes[k], kernel, times, copies, random.branch(k),
                     offspring);
    }
    return offspring;
}

std::vector<double> added(std::vector<double> counts, const std::vector<double>& others) {
    std::ranges::transform(counts, others, counts.begin(), std::plus());
    return counts;
}

double horizonOf(const Request& request, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const double duration = pattern.period().length();
    const double week = 7 * secondsPerDay / secondsPer(pattern.units().time).value_or(undefined);
    const double usual = duration > 8 * week && pattern.timeStep() <= week
                             ? week
                             : std::max(*parseNumber(roundedText(duration / 50, 1)), pattern.timeStep());
    const double horizon = horizonParameter().valueIn(request.settings).empty()
                               ? usual
                               : horizonParameter().numberIn(request.settings);
    outcome.settings[horizonParameter().name] = exactText(horizon);
    request.offerScale(horizonParameter(), {horizon, {usual / 10, std::min(60 * usual, duration)}});
    return horizon;
}

/// Many futures are simulated at once, since together they are a process of the same kind.
void addForecast(const Request& request, const TriggerFit& fit, const MagnitudeLaw& magnitudes,
                 double horizon, FitMaps& maps, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const Interval next{fit.events.catalogue.period.high, fit.events.catalogue.period.high + horizon};
    const RandomStream random = testStream(request.settings).branch(4);
    const double background = expectedUntil(fit.background, next.low, {next.high}).front();
    const double copies = mapEvents / 2 / (background + offspringDuring(fit, next));
    std::vector<Event> founders = RateSampler(fit.background, pattern.window(), next)
                                      .events(std::size_t(copies * background), random.branch(0));
    const std::size_t fromBackground = founders.size();
    std::ranges::copy_if(directOffspring(fit, next, copies, random.branch(1)), std::back_inserter(founders),
                         [&](const Event& event) { return pattern.window().contains(event.place); });
    try {
        const std::vector<Event> all =
            simulateTriggering({pattern.window(), next, random.branch(2), request.task}, std::move(founders),
                               fit.kernel(), magnitudes, horizonParameter().name)
                .events;
        maps.addRate("forecast",
                     "The model's expectation, next " +
                         spokenLag(horizon, Dimension::Time, pattern.units().time),
                     added(maps.countsOf(std::span(all).subspan(fromBackground), 1 / copies),
                           maps.countsOf(fit.background, background)),
                     true);
        outcome.furtherFigures.emplace_back("expected_next", double(all.size()) / copies);
    } catch (const SettingError&) {
        outcome.warn("There is no forecast, since families grow too large over so long a time. Shorten it.");
    }
}

} // namespace

const Parameter& horizonParameter() {
    static const Parameter declared{.name = "horizon",
                                    .label = "Forecast horizon",
                                    .kind = Parameter::Kind::Amount,
                                    .help = "How far past the period the map of expected events looks. By "
                                            "default a week, or a fiftieth of the period.",
                                    .dimension = Dimension::Time,
                                    .range = {1e-15, 1e15}};
    return declared;
}

std::vector<LagValues> triggerCurves(const Request& request, const TriggerFit& fit, Outcome& outcome) {
    const Pattern& pattern = request.cache.pattern();
    const Interval period = fit.events.catalogue.period;
    const std::vector<double> times = checkingTimes(pattern);
    std::vector<double> expected = expectedUntil(fit.background, period.low, times);
    forEachRange(times.size(), [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k) {
            request.task.check();
            expected[k] += offspringDuring(fit, {period.low, times[k]});
        }
    });
    return {shareCurve({.name = "r",
                        .label = "Distance",
                        .unit = pattern.units().length,
                        .values = {},
                        .dimension = Dimension::Length},
                       fit.kernel().squaredDistance, pattern.diameter()),
            shareCurve({.name = "t",
                        .label = "Delay",
                        .unit = pattern.units().time,
                        .values = {},
                        .dimension = Dimension::Time},
                       fit.kernel().delay, period.length()),
            rescaledTimes(pattern, fit.events.countedEvents(), expected, outcome)};
}

MapField triggerMaps(const Request& request, const TriggerFit& fit,
                     const std::optional<MagnitudeLaw>& magnitudes, Outcome& outcome) {
    FitMaps maps(request.cache.pattern());
    const double copies = mapEvents / double(fit.events.count());
    const std::vector<double> background = maps.countsOf(fit.background, fit.background.count);
    const std::vector<double> expected =
        added(maps.countsOf(directOffspring(fit, fit.events.catalogue.period, copies,
                                            testStream(request.settings).branch(3)),
                            1 / copies),
              background);
    maps.addRate("estimate", "Fitted events", expected, true);
    maps.addResidual(fit.events.countedEvents(), expected);
    maps.addRate("background", "Background events", background, true);
    const double horizon = horizonOf(request, outcome);
    if (magnitudes) {
        addForecast(request, fit, *magnitudes, horizon, maps, outcome);
    }
    return maps.field();
}

} // namespace stipple
