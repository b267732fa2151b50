// J, with the distributions F of empty space and G of nearest neighbours.

#include "core/analysis/intensity/intensity_plan.h"
#include "core/analysis/lag_plan.h"
#include "core/analysis/reading.h"
#include "core/analysis/statistics/catalogue.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/estimators/empty_space.h"
#include "core/pairs/origin_sums.h"

namespace stipple {
namespace {

/// Default lags end at a cylinder that should hold this many events. Hardly any larger one is empty.
constexpr double eventsInLargestCylinder = 3;

const Parameter& gridParameter() {
    static const Parameter declared{
        .name = "grid",
        .label = "Grid points to a side",
        .kind = Parameter::Kind::Number,
        .help = "Empty space is measured from a regular grid with this many points along x, y and time.",
        .fallback = "32",
        .range = {4, 128},
        .advanced = true};
    return declared;
}

Result jFunction(const Request& request) {
    const Pattern& pattern = request.study.pattern();
    const std::size_t side = gridParameter().countIn(request.settings);
    std::vector<Point> places;
    for (const double x : cellCentres(pattern.window().bounds().x, side)) {
        for (const double y : cellCentres(pattern.window().bounds().y, side)) {
            places.push_back({x, y});
        }
    }
    std::erase_if(places, [&](Point place) { return !pattern.window().contains(place); });
    const std::vector<double> times = cellCentres(pattern.period(), side);

    const IntensityPlan intensity(request);
    std::vector<double> factors = intensity.atEvents(Margin::Neither);
    const double least = std::min(rangeOf(factors).low, intensity.model().leastOver(places, times));
    if (!(least > 0)) {
        throw DataError("J needs an intensity above zero all over the window and period, and this one is "
                        "not. Smooth it more widely, or cut the empty parts out of the window.",
                        "intensity");
    }
    for (double& factor : factors) {
        factor = 1 - least / factor;
    }
    const DefaultLags lags = DefaultLags::holding(eventsInLargestCylinder, least, pattern);
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length, lags);
    const LagPlan time = LagPlan::cumulative(request, Dimension::Time, lags);

    // Rounded times are met from a grid that is rounded like them, or F and G would see different spans.
    std::vector<Origin> grid;
    const double first = pattern.events().front().time;
    for (const double moment : times) {
        const double rounded =
            pattern.timeStep() > 0 ? moment - std::remainder(moment - first, pattern.timeStep()) : moment;
        std::ranges::transform(places, std::back_inserter(grid), [&](Point place) {
            return Origin{place, rounded};
        });
    }
    const Grid aboutEvents = meanCylinderProduct(pattern, originsOf(pattern.events()), factors, space.lags(),
                                                 time.lags(), request.task);
    const Grid aboutGrid =
        meanCylinderProduct(pattern, grid, factors, space.lags(), time.lags(), request.task);

    const auto surface = [&](const auto& value) {
        return tabulated(aboutGrid.rows(), aboutGrid.columns(), value);
    };
    const Grid poisson = surface([&](std::size_t i, std::size_t j) {
        return -std::expm1(-least * space.sizeWithin(i) * time.sizeWithin(j));
    });
    Result result;
    space.describe(result);
    time.describe(result);
    intensity.describe(result);
    result.setEstimate(
        "J", "", surface([&](std::size_t i, std::size_t j) { return aboutEvents(i, j) / aboutGrid(i, j); }),
        Grid(poisson.rows(), poisson.columns(), 1));
    result.layers.push_back({"f", "Empty space F", "",
                             surface([&](std::size_t i, std::size_t j) { return 1 - aboutGrid(i, j); }),
                             Layer::Role::Figure, poisson});
    result.layers.push_back({"g", "Nearest neighbour G", "",
                             surface([&](std::size_t i, std::size_t j) { return 1 - aboutEvents(i, j); }),
                             Layer::Role::Figure, poisson});
    result.reading = readDeparture(result, "Below 1, events have neighbours sooner than other places do, as "
                                           "in clusters; above 1 they keep apart.");
    if (least < 0.01 * evenIntensity(pattern)) {
        result.warn("The least intensity is under a hundredth of the mean, which holds J close to 1 whatever "
                    "the pattern. A smoother intensity helps.");
    }
    return result;
}

} // namespace

Statistic jStatistic() {
    return {"j",
            "J, with F and G",
            Question::Clustering,
            "Whether an event is less often alone than an arbitrary place and time.",
            cylinderParameters(concatenated({{gridParameter()}, intensityParameters().all()})),
            jFunction};
}

} // namespace stipple
