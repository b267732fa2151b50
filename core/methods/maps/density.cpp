// The density of events in space and time, in which a hot spot can move.

#include "core/analysis/method.h"
#include "core/analysis/spoken.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/kernel_intensity.h"
#include "core/inference/tails.h"
#include "core/methods/maps/map_plan.h"

namespace stipple {
namespace {

/// A ratio says nothing where both of its sides rest on fewer events than this.
constexpr double fewestEvents = 3;

const Parameter& adaptiveParameter() {
    static const Parameter declared{.name = "adaptive",
                                    .label = "Adaptive smoothing",
                                    .kind = Parameter::Kind::Switch,
                                    .help = "Smooth less in space where events are dense and more where they "
                                            "are sparse, by Abramson's square-root law."};
    return declared;
}

/// Each bandwidth is rounded to a quarter of an octave, so that events with the same one can be summed
/// together.
std::vector<double> abramsonSigmas(const Request& request, double sigma) {
    const Pattern& pattern = request.cache.pattern();
    const std::vector<Point> places = placesOf(pattern.events());
    std::vector<double> sigmas =
        KernelIntensity(places, pattern.window(), {BumpShape::Gaussian, sigma, places.size() > 1000},
                        request.task)
            .at(places, request.task);
    double meanLog = 0;
    std::ranges::for_each(sigmas, [&](double pilot) { meanLog += std::log2(pilot) / double(places.size()); });
    std::ranges::for_each(sigmas, [&](double& own) {
        own = sigma * std::exp2(std::min(std::round(2 * (meanLog - std::log2(own))), 9.0) / 4);
    });
    return sigmas;
}

template <class Score>
std::size_t bestCell(const MapPlan& plan, const Score& scoreOf) {
    std::pair<double, std::size_t> best{-HUGE_VAL, 0};
    for (std::size_t cell = 0; cell < plan.cells(); ++cell) {
        if (const double score = scoreOf(cell); score > best.first && plan.isInside(cell)) {
            best = {score, cell};
        }
    }
    return best.second;
}

Outcome density(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const auto count = double(pattern.events().size());
    Outcome outcome;
    const MapPlan plan(request, request.cache, {80, 128}, outcome);
    const std::vector<Bump> bumps =
        plan.bumpsOn(pattern.events(), adaptiveParameter().isOnIn(request.settings)
                                           ? abramsonSigmas(request, plan.spaceSigma())
                                           : std::vector<double>());
    const std::vector<double> estimate = plan.sum(bumps);
    std::vector<MapPlan::Quantity> quantities{{{"estimate",
                                                "Density",
                                                unitText(pattern.units(), -2, plan.isTimed() ? -1 : 0),
                                                {},
                                                Layer::Role::Figure},
                                               estimate}};

    const std::size_t marked = bestCell(plan, [&](std::size_t cell) { return estimate[cell]; });
    const std::string peak =
        timesText(estimate[marked] * (plan.isTimed() ? pattern.volume() : pattern.area()) / count) +
        " the mean rate";
    outcome.gist.effect = "Up to " + peak;
    outcome.gist.scale = plan.describe(marked);
    outcome.reading = "Events are densest " + outcome.gist.scale + ", at " + peak + ".";
    if (plan.isTimed()) {
        std::vector<double> conditional = plan.marginInTime(bumps);
        std::vector<double> ratio = plan.marginInSpace(bumps);
        const double volume = plan.kernelVolume();
        for (std::size_t k = 0; k < plan.size(); ++k) {
            const double separable = ratio[k] * conditional[k] / count;
            ratio[k] = separable > 0 && volume * std::max(estimate[k], separable) >= fewestEvents
                           ? estimate[k] / separable
                           : undefined;
            conditional[k] = conditional[k] > 0 ? estimate[k] / conditional[k] : undefined;
        }
        const auto deviance = [&](std::size_t cell) {
            return ratio[cell] > 1
                       ? 2 * volume * estimate[cell] * (std::log(ratio[cell]) - 1 + 1 / ratio[cell])
                       : undefined;
        };
        // Chance gives some excess in any map, and more of it the less the map is smoothed.
        if (const std::size_t excess = bestCell(plan, deviance);
            deviance(excess) > 2 + std::log(1 + pattern.volume() / volume)) {
            outcome.reading += " The greatest excess over what place and season explain is " +
                               plan.describe(excess) + ", with " + timesText(ratio[excess]) +
                               " as many events.";
        }
        outcome.reading += " This is no test: a scan for clusters says whether chance explains a hot spot.";
        quantities.push_back({{"conditional",
                               "Share of the moment's events",
                               unitText(pattern.units(), -2, 0),
                               {},
                               Layer::Role::Figure},
                              std::move(conditional)});
        quantities.push_back(
            {{"ratio", "Ratio to place and season", "", {}, Layer::Role::Figure}, std::move(ratio), 1});
    }
    outcome.question =
        plan.isTimed() ? "Where are the hot spots, and how do they move?" : "Where are the hot spots?";
    outcome.parts.emplace_back(plan.series(std::move(quantities), marked));
    return outcome;
}

} // namespace

const std::vector<Method>& densityMap() {
    static const std::vector<Method> declared{
        {.name = "map-density",
         .label = "Hot spots through time",
         .heading = headings::where,
         .help =
             "The density of events as a map that plays through time, and where it exceeds place and season.",
         .parameters = concatenated({MapPlan::parameters(), {adaptiveParameter()}}),
         .compute = density,
         .gives = PartKind::FieldSeries,
         .verb = Verb::Map,
         .manual = "docs/density-and-risk.md#density",
         .references =
             {"Silverman (1986). Density Estimation for Statistics and Data Analysis. Chapman and Hall.",
              "Abramson (1982). On bandwidth variation in kernel estimates: a square root law. The Annals of "
              "Statistics 10, 1217–1223."},
         .domain = Domain::Plane,
         .common = 4,
         .keywords = "hotspots heat map heatmap kernel density moving isosurface where when adaptive",
         .procedure = "Each event was spread by a Gaussian kernel, scaled to a mass of one within the study "
                      "area and period, and the kernels were added up."}};
    return declared;
}

} // namespace stipple
