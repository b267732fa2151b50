// J, with the distributions F of empty space and G of nearest neighbours.

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/empty_space.h"
#include "core/methods/intensity/intensity_plan.h"
#include "core/methods/second_order/cell_pairs.h"
#include "core/methods/second_order/cross_types.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/sampled_sums.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/theory_ratios.h"
#include "core/pairs/origin_sums.h"

#include <numbers>
#include <ranges>

namespace stipple {
namespace {

/// Default lags end at a cylinder that should hold this many events. Hardly any larger one is empty.
constexpr double eventsInLargestCylinder = 3;
/// In the units of SumCost.
constexpr double costOfCylinder = 1000;
constexpr double costOfPartner = 4;

Parameter gridParameter(bool timed) {
    return {.name = "grid",
            .label = "Grid points to a side",
            .kind = Parameter::Kind::Number,
            .help = "Empty space is measured from a regular grid with this many points along each axis.",
            .fallback = timed ? "32" : "128",
            .range = {4, timed ? 128.0 : 2048.0},
            .advanced = true};
}

std::vector<Point> gridIn(const Window& window, std::size_t side) {
    std::vector<Point> places;
    for (const double x : cellCentres(window.bounds().x, side)) {
        for (const double y : cellCentres(window.bounds().y, side)) {
            places.push_back({x, y});
        }
    }
    std::erase_if(places, [&](Point place) { return !window.contains(place); });
    return places;
}

/// With rounded times, the grid of empty-space origins is rounded in the same way. Otherwise F and G would
/// cover different spans of time.
std::vector<Origin> originsAt(const Pattern& pattern, std::span<const Point> places,
                              std::span<const double> times) {
    std::vector<Origin> grid;
    const double first = pattern.events().front().time;
    for (const Point place : places) {
        for (const double moment : times) {
            grid.push_back({place, pattern.timeStep() > 0
                                       ? moment - std::remainder(moment - first, pattern.timeStep())
                                       : moment});
        }
    }
    return grid;
}

/// With all events in the middle of the period, cylinders meet them as discs would.
Pattern atOneTime(const Pattern& pattern) {
    std::vector<Event> events(pattern.events().begin(), pattern.events().end());
    std::ranges::for_each(events, [&](Event& event) { event.time = pattern.period().centre(); });
    return pattern.withEvents(std::move(events));
}

/// What J takes from the pattern and its intensity, whatever the lags.
struct Thinning {
    Pattern pattern;
    std::vector<Origin> grid;
    /// The least intensity, and for each event the chance that thinning to that removes it.
    double least;
    std::vector<double> factors;
};

Thinning thinningOf(const Request& request, const IntensityPlan& intensity, bool timed) {
    Pattern pattern = timed ? request.cache.pattern() : atOneTime(request.cache.pattern());
    const std::size_t side = gridParameter(timed).countIn(request.settings);
    const std::vector<Point> places = gridIn(pattern.window(), side);
    const std::vector<double> times = cellCentres(pattern.period(), timed ? side : 1);
    std::vector<double> factors = intensity.atEvents(timed ? Margin::Neither : Margin::Space);
    const bool known = timed || intensity.source().kind == "column";
    const double least =
        std::min(rangeOf(factors).low, known ? intensity.model().leastOver(places, times)
                                             : rangeOf(intensity.model().inSpace(places)).low);
    if (!(least > 0)) {
        throw DataError("J needs an intensity above zero all over the study area and period, and this one is "
                        "not. Smooth it more widely, or cut the empty parts out of the study area.",
                        "intensity");
    }
    for (double& factor : factors) {
        factor = 1 - least / factor;
    }
    std::vector<Origin> grid = originsAt(pattern, places, times);
    return {std::move(pattern), std::move(grid), least, std::move(factors)};
}

/// Only the events of the second type count in a cylinder, and they are thinned by their own intensity.
Thinning thinningOf(const Request& request, const IntensityPlan& intensity, bool timed,
                    const TwoTypes& types) {
    const Ranks ranks = types.ranksOf(1);
    const std::span<const Event> events = request.cache.pattern().events();
    const std::string& kind = intensity.source().kind;
    const bool fittedToType = kind == "constant" || kind == "kernel" || kind == "column";
    const std::shared_ptr<const PatternCache> part = types.cacheOf(1);
    const Request ofType{*part, request.settings, request.precision, request.task};
    Thinning thinning = fittedToType ? thinningOf(ofType, IntensityPlan(ofType), timed)
                                     : thinningOf(request, intensity, timed);
    std::vector<double> factors(events.size(), 1);
    for (std::size_t k = 0; k < ranks.size(); ++k) {
        factors[ranks[k]] = thinning.factors[fittedToType ? k : ranks[k]];
    }
    thinning.factors = std::move(factors);
    thinning.least *= fittedToType ? 1 : double(ranks.size()) / double(events.size());
    thinning.pattern = timed ? request.cache.pattern() : atOneTime(request.cache.pattern());
    return thinning;
}

/// The mean product about this many origins, or for a preview about samples of them.
Grid meanAbout(const Request& request, const CylinderProducts& products, std::size_t count,
               const std::function<Origin(std::size_t)>& originOf, double costOfOne) {
    const auto over = [&](const auto& numbers, const Task& task) {
        std::vector<Origin> origins(numbers.size());
        std::ranges::transform(numbers, origins.begin(), originOf);
        return products.meanAbout(origins, task);
    };
    const auto exact = [&] { return over(std::views::iota(0U, unsigned(count)), request.task); };
    return request.sampling ? request.sampling->next({count, costOfOne, over, exact}, request.task) : exact();
}

Outcome jFunction(const Request& request, bool timed, bool cross) {
    const std::optional<CrossTypes> types = cross ? std::optional<CrossTypes>(request) : std::nullopt;
    const IntensityPlan intensity(request);
    const Memo unshared;
    const Memo& memo = request.sampling ? request.sampling->memo() : unshared;
    const auto thinning = memo.get("", [&] {
        return types ? thinningOf(request, intensity, timed, types->types())
                     : thinningOf(request, intensity, timed);
    });
    const Pattern& pattern = thinning->pattern;
    const double least = thinning->least;
    const double disc = std::sqrt(eventsInLargestCylinder / (std::numbers::pi * least));
    const DefaultLags lags =
        timed ? DefaultLags::holding(eventsInLargestCylinder, least, request)
              : DefaultLags{std::min(disc / usualReach(request.cache, Dimension::Length, request.task), 1.0)};
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length, lags);
    const std::optional<LagPlan> time =
        timed ? std::optional(LagPlan::cumulative(request, Dimension::Time, lags)) : std::nullopt;
    const auto products = memo.get("", [&] {
        return CylinderProducts(pattern, thinning->factors, space.lags(),
                                time ? time->lags() : std::vector{pattern.period().length() / 4},
                                request.task);
    });
    const std::span<const Event> events = pattern.events();
    const double partners = evenIntensity(pattern) * space.sizeWithin(space.lags().size() - 1) *
                            (time ? time->sizeWithin(time->lags().size() - 1) : pattern.period().length());
    const double costOfOne = costOfCylinder + costOfPartner * partners;
    const Ranks first = types ? types->types().ranksOf(0) : Ranks();
    const Grid aboutEvents = meanAbout(
        request, *products, types ? first.size() : events.size(),
        [&](std::size_t k) { return originAt(events, types ? first[k] : k); }, costOfOne);
    const Grid aboutGrid = meanAbout(
        request, *products, thinning->grid.size(), [&](std::size_t k) { return thinning->grid[k]; },
        costOfOne);

    const auto surface = [&](const auto& value) {
        return tabulated(aboutGrid.rows(), aboutGrid.columns(), value);
    };
    const Grid poisson = surface([&](std::size_t i, std::size_t j) {
        return -std::expm1(-least * space.sizeWithin(i) * (time ? time->sizeWithin(j) : 1));
    });
    Outcome outcome{{LagValues()}};
    space.describe(outcome);
    if (time) {
        time->describe(outcome);
    }
    intensity.describe(outcome);
    outcome.preview = request.sampling != nullptr && !request.sampling->exact();
    outcome.values().setEstimate(cross ? "Cross J" : "J", "", surface([&](std::size_t i, std::size_t j) {
                                     return aboutEvents(i, j) / aboutGrid(i, j);
                                 }),
                                 Grid(poisson.rows(), poisson.columns(), 1));
    outcome.values().layers.push_back(
        {"f", "Empty space F", "", surface([&](std::size_t i, std::size_t j) { return 1 - aboutGrid(i, j); }),
         Layer::Role::Figure, poisson});
    outcome.values().layers.push_back(
        {"g", "Nearest neighbour G", "",
         surface([&](std::size_t i, std::size_t j) { return 1 - aboutEvents(i, j); }), Layer::Role::Figure,
         poisson});
    std::string meaning = "Below 1, events have nearer neighbours than arbitrary places do, as in clusters; "
                          "above 1 they keep apart.";
    if (types) {
        types->describe(outcome);
        meaning = "Below 1, events of " + inQuotes(types->types().name(1)) +
                  " are found sooner around those of " + inQuotes(types->types().name(0)) +
                  " than around other places; above 1 they keep away.";
    }
    outcome.reading = readDeparture(outcome, meaning);
    const double share = types ? double(types->types().ranksOf(1).size()) / double(events.size()) : 1;
    if (least < 0.01 * share * evenIntensity(pattern) * (timed ? 1 : pattern.period().length())) {
        outcome.warn(
            "The least intensity is under a hundredth of the mean, which holds J close to 1 whatever "
            "the pattern. A smoother intensity helps.");
    }
    return outcome;
}

} // namespace

Method jMethod(bool timed, bool cross) {
    const std::string one = timed ? "an event" : "a point";
    const std::string anywhere = timed ? "an arbitrary place and time" : "an arbitrary place";
    const std::vector<Parameter> parameters = cylinderParameters(
        concatenated({cross ? TwoTypes::parameters(TwoTypes::Roles::FromAndTo) : std::vector<Parameter>(),
                      {gridParameter(timed)},
                      intensityParameters().all()}));
    return {.name = std::string(timed ? "j" : "planar-j") + (cross ? "-cross" : ""),
            .label = std::string(timed   ? (cross ? "Cross-type J" : "J")
                                 : cross ? "Planar cross-type J"
                                         : "Planar J") +
                     ", with F and G",
            .heading = timed ? headings::clustering : headings::places,
            .help = cross ? "Whether " + one + " of one type has one of another nearby more often than " +
                                anywhere + " does."
                          : "Whether " + one + " is less often alone than " + anywhere + ".",
            .parameters = timed ? parameters : withoutTimes(parameters),
            .compute = [=](const Request& request) { return jFunction(request, timed, cross); },
            .needsTypes = cross,
            .pairs = cross ? pairsOfTwoTypes() : allPairs(),
            .theory = cross ? nullptr : decltype(Method::theory)(jTheory)};
}

const std::vector<Method>& jFunctions() {
    static const std::vector<Method> declared{pairStatistic(jMethod(true, false)),
                                              pairStatistic(jMethod(true, true))};
    return declared;
}

} // namespace stipple
