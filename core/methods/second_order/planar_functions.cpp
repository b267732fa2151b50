// Sums over pairs of places, whatever their times.

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/cross_types.h"
#include "core/methods/second_order/reading.h"

#include <numbers>

namespace stipple {
namespace {

constexpr std::size_t mostOverlays = 7;

const Parameter& divisorParameter() {
    static const Parameter declared{.name = "divisor",
                                    .label = "Divisor",
                                    .kind = Parameter::Kind::Choice,
                                    .help = "Divide each pair's term by its own distance d, which is less "
                                            "biased at short distances, or by r, which repeated places need.",
                                    .fallback = "d",
                                    .choices = {{"d", "The pair's distance d"}, {"r", "The distance r"}}};
    return declared;
}

const Parameter& overlayParameter() {
    static const Parameter declared{
        .name = "overlay-orders",
        .label = "Overlay the orders",
        .help = "Further kernels to draw with the same bandwidth, by their even orders, such as 0,4,12."};
    return declared;
}

std::vector<Kernel> overlaidKernels(const Settings& settings) {
    const std::string given = overlayParameter().valueIn(settings);
    std::vector<Kernel> kernels;
    for (const std::string_view order : given.empty() ? std::vector<std::string_view>() : split(given, ',')) {
        const std::optional<Kernel> kernel = Kernel::named("order:" + std::string(trimmed(order)));
        if (!kernel || kernels.size() == mostOverlays ||
            std::ranges::count(kernels, kernel->order(), &Kernel::order) > 0) {
            throw SettingError(overlayParameter().name,
                               inQuotes(given) +
                                   " cannot be used. Give up to seven different even orders from 0 to " +
                                   std::to_string(Kernel::highestOrder) + ", with commas between.");
        }
        kernels.push_back(*kernel);
    }
    return kernels;
}

/// Pairs at one place have no distance to divide by, and are left out.
Weigher byOwnDistance(double rounding) {
    return [rounding](Partners& batch) {
        for (std::size_t k = 0; k < batch.count; ++k) {
            batch.weights[k] *= batch.distances[k] > rounding ? 1 / batch.distances[k] : 0;
        }
    };
}

enum class Form { Density, Correlation, CrossCorrelation };

Result smoothedCurve(const Request& request, Form form) {
    const Pattern& pattern = request.cache.pattern();
    const std::optional<CrossTypes> types =
        form == Form::CrossCorrelation ? std::optional<CrossTypes>(request) : std::nullopt;
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    SumPlan plan(request);
    PairSum sum = types ? types->sum(plan, Margin::Space) : plan.over(&space, nullptr);
    const bool byDistance = divisorParameter().choiceIn(request.settings) == "d";
    sum.mark = byDistance ? byOwnDistance(pattern.distanceRounding()) : Weigher();
    const double level =
        form == Form::Density ? std::pow(evenIntensity(pattern) * pattern.period().length(), 2) : 1;
    const auto curveWith = [&](const LagPlan& axis) {
        const Grid sums = plan.total(sum, &axis, nullptr, byDistance ? "divisor d" : "");
        return tabulated(sums.rows(), [&](std::size_t k) {
            return level * std::max(sums(k, 0), 0.0) / (byDistance ? 2 * std::numbers::pi : axis.rimAt(k));
        });
    };
    Grid values = curveWith(space);
    const std::string unit = form == Form::Density ? unitText(pattern.units(), -4, 0) : "";
    std::vector<Layer> overlays;
    for (const Kernel& kernel :
         overlaidKernels(request.precision == Precision::Replicate ? Settings() : request.settings)) {
        const std::string order = std::to_string(kernel.order());
        overlays.push_back({"order_" + order, "Order " + order, unit, curveWith(space.withKernel(kernel))});
        overlays.back().overlaid = true;
    }
    Result result = plan.start({&space});
    result.setEstimate(form == Form::Density ? "Product density" : "Pair correlation", unit,
                       std::move(values), Grid(space.lags().size(), 1, level));
    result.layers.insert(result.layers.end(), overlays.begin(), overlays.end());
    if (byDistance && space.lags().front() < space.smoothing().kernel.reach()) {
        result.warn("The kernel reaches to zero, where the divisor d leaves out any pairs at the very same "
                    "place. The divisor r counts them.");
    }
    result.reading = readDeparture(result, types ? types->describe(result) : pairMeaning(request.settings));
    return result;
}

Result planarK(const Request& request, bool cross) {
    const std::optional<CrossTypes> types = cross ? std::optional<CrossTypes>(request) : std::nullopt;
    const LagPlan space = LagPlan::cumulative(request, Dimension::Length);
    SumPlan plan(request);
    const Grid sums =
        plan.total(types ? types->sum(plan, Margin::Space) : plan.over(&space, nullptr), &space, nullptr);
    Result result =
        kCurveResult(plan.start({&space}), request.cache.pattern(), cross ? "Cross K" : "K", sums, space);
    result.reading = readDeparture(result, types ? types->describe(result) : pairMeaning(request.settings));
    return result;
}

} // namespace

std::vector<Method> planarStatistics() {
    const std::vector<Parameter> weights = timeless(weightParameters());
    const std::vector<Parameter> cumulative =
        concatenated({weights, {axisParameters(Dimension::Length).lags}});
    const std::vector<Parameter> smoothed = concatenated(
        {smoothingParameters(Dimension::Length), {overlayParameter(), divisorParameter()}, weights});
    std::vector<Method> all{
        {"planar-k", "Planar K and L", Question::Places,
         "How many other points lie within each distance of a point.", cumulative,
         [](const Request& request) { return planarK(request, false); }},
        {"planar-product-density", "Planar product density", Question::Places,
         "How densely pairs of points occur at each distance.", smoothed,
         [](const Request& request) { return smoothedCurve(request, Form::Density); }},
        {"planar-pair-correlation", "Planar pair correlation g", Question::Places,
         "How many times more pairs there are at each distance than by chance.", smoothed,
         [](const Request& request) { return smoothedCurve(request, Form::Correlation); }},
        planarJStatistic(),
        {"planar-k-cross", "Planar cross-type K", Question::Places,
         "How many points of one type lie within each distance of a point of another.",
         concatenated({CrossTypes::parameters(), cumulative}),
         [](const Request& request) { return planarK(request, true); }},
        {"planar-pair-correlation-cross", "Planar cross-type g", Question::Places,
         "How many times more pairs of two types there are at each distance than by chance.",
         concatenated({CrossTypes::parameters(), smoothed}),
         [](const Request& request) { return smoothedCurve(request, Form::CrossCorrelation); }},
        planarOrientationStatistic()};
    std::ranges::for_each(all, [](Method& statistic) { statistic.domain = Domain::Plane; });
    return all;
}

} // namespace stipple
