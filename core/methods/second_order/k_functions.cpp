// The cumulative estimates: K, its variants and margins, and the ratios that show separability.

#include "core/base/sample.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/cross_types.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/sum_plan.h"

#include <numbers>
#include <numeric>

namespace stipple {
namespace {

using std::numbers::pi;

struct Cylinders {
    explicit Cylinders(const Request& request)
        : space(LagPlan::cumulative(request, Dimension::Length)),
          time(LagPlan::cumulative(request, Dimension::Time)), plan(request) {}

    LagPlan space;
    LagPlan time;
    SumPlan plan;
};

const Parameter& angleParameter() {
    static const Parameter declared{
        .name = "angle",
        .label = "Angle φ (degrees)",
        .kind = Parameter::Kind::Angle,
        .help = "Pairs count if their direction is at most this many degrees anticlockwise from the x axis.",
        .fallback = "90",
        .range = {0, 360}};
    return declared;
}

Weigher sectorWeights(const Pattern& pattern, double degrees) {
    const double angle = degrees * pi / 180;
    const double limit = degrees < 360 ? quarterTurns({std::cos(angle), std::sin(angle)}) : 4;
    return [=, events = pattern.events(), rounding = pattern.distanceRounding()](Partners& batch) {
        for (std::size_t k = 0; k < batch.count; ++k) {
            const double distance = batch.distances[k];
            const double beyond = quarterTurns(events[batch.ranks[k]].place - batch.origin.place) - limit;
            const double within = beyond * distance <= rounding ? 1 : 0;
            batch.weights[k] *= distance > rounding ? within : degrees / 360;
        }
    };
}

/// `vary` changes the sum, and returns the share of a cylinder's pairs that it keeps.
Result kSurface(const Request& request, const std::string& label, const std::function<double(PairSum&)>& vary,
                const std::string& meaning) {
    auto [space, time, plan] = Cylinders(request);
    PairSum sum = plan.over(&space, &time);
    const double share = vary(sum);
    Grid values = plan.total(std::move(sum), &space, &time);
    Result result = cylinderResult(plan.start({&space, &time}), request.cache.pattern(), label,
                                   std::move(values), space, time, share);
    result.reading = readDeparture(result, meaning);
    return result;
}

Result plainK(const Request& request) {
    return kSurface(
        request, "K", [](PairSum& /*sum*/) { return 1; }, pairMeaning(request.settings));
}

Result forwardK(const Request& request) {
    EventValues inverses;
    const auto vary = [&](PairSum& sum) {
        sum.forward = true;
        inverses = sum.hasBorder() ? inverses : sum.first;
        return 0.5;
    };
    Result result = kSurface(request, "Forward K", vary, pairMeaning(request.settings));

    // Scaling up by the count n/nₜ is fair only if early events weigh as much as the others.
    const Pattern& pattern = request.cache.pattern();
    const double latest = pattern.period().high - result.axes[1].values.back();
    const auto early =
        std::ranges::upper_bound(pattern.events(), latest, {}, &Event::time) - pattern.events().begin();
    const auto meanOf = [&](std::ptrdiff_t count) {
        const std::vector<double> some = evenSample(inverses.unscaled().first(count), 20'000);
        return std::accumulate(some.begin(), some.end(), 0.0) / double(some.size());
    };
    if (const double bias = inverses.varies() ? meanOf(early) / meanOf(std::ssize(pattern.events())) - 1 : 0;
        std::abs(bias) > 0.03) {
        result.warn("The intensity changes with time, which puts this estimate about " +
                    roundedText(100 * std::abs(bias), 2) + "% too " + (bias > 0 ? "high" : "low") +
                    " at the longest time lag. The two border corrections are free of that.");
    }
    return result;
}

Result directionalK(const Request& request) {
    const double degrees = angleParameter().numberIn(request.settings);
    const auto vary = [&](PairSum& sum) {
        sum.mark = sectorWeights(request.cache.pattern(), degrees);
        return degrees / 360;
    };
    return kSurface(
        request, "Directional K", vary,
        "Clustering lifts it at every angle; a direction shows as a ratio that changes as the dial turns.");
}

Result crossK(const Request& request) {
    const CrossTypes types(request);
    auto [space, time, plan] = Cylinders(request);
    Grid values = plan.total(types.sum(plan, Margin::Neither), &space, &time);
    Result result = cylinderResult(plan.start({&space, &time}), request.cache.pattern(), "Cross K",
                                   std::move(values), space, time, 1);
    result.reading = readDeparture(result, types.describe(result));
    return result;
}

/// K₁ and K₂ weight by the whole intensity, where the K functions of space and time use its margins.
Grid marginalK(SumPlan& plan, const Pattern& pattern, const LagPlan* space, const LagPlan* time,
               bool wholeIntensity) {
    if (!wholeIntensity) {
        return plan.total(space, time);
    }
    const double other = space ? pattern.period().length() : pattern.window().area();
    return plan.total(plan.weightedBy(plan.intensity().inversesAt(Margin::Neither).times(1 / other)), space,
                      time);
}

Result kCurve(const Request& request, const std::string& label, Dimension dimension, bool wholeIntensity) {
    const Pattern& pattern = request.cache.pattern();
    const bool space = dimension == Dimension::Length;
    const LagPlan axis = LagPlan::cumulative(request, dimension);
    SumPlan plan(request);
    const Grid sums =
        marginalK(plan, pattern, space ? &axis : nullptr, space ? nullptr : &axis, wholeIntensity);
    Result result = kCurveResult(plan.start({&axis}), pattern, label, sums, axis);
    result.reading = readDeparture(result, pairMeaning(request.settings));
    return result;
}

/// D compares K with the product of its margins; F does so for their excesses over the Poisson values.
Result separability(const Request& request, bool ofExcesses) {
    const Pattern& pattern = request.cache.pattern();
    Cylinders cylinders(request);
    const LagPlan& space = cylinders.space;
    const LagPlan& time = cylinders.time;
    const Grid inSpace = marginalK(cylinders.plan, pattern, &space, nullptr, ofExcesses);
    const Grid inTime = marginalK(cylinders.plan, pattern, nullptr, &time, ofExcesses);
    const Grid whole = cylinders.plan.total(&space, &time);
    const Grid values = tabulated(whole.rows(), whole.columns(), [&](std::size_t i, std::size_t j) {
        const double disc = ofExcesses ? space.sizeWithin(i) : 0;
        const double stretch = ofExcesses ? time.sizeWithin(j) : 0;
        return (whole(i, j) - disc * stretch) / ((inSpace(i, 0) - disc) * (inTime(0, j) - stretch));
    });
    Result result = cylinders.plan.start({&space, &time});
    result.setEstimate(ofExcesses ? "Separability F" : "Separability D", "", values,
                       ofExcesses ? Grid() : Grid(values.rows(), values.columns(), 1));
    result.reading = readFlatness(
        result,
        ofExcesses
            ? "It would be flat, at any height, if clusters spread in space and in time independently. "
              "Where there is little clustering it divides by almost nothing, and says nothing."
            : "It would be flat, at any height, if the pair correlation were a function of distance times "
              "one of time lag.");
    return result;
}

} // namespace

Result kCurveResult(Result result, const Pattern& pattern, const std::string& label, const Grid& sums,
                    const LagPlan& axis) {
    const bool space = result.axes[0].name == "r";
    const std::size_t size = axis.lags().size();
    const auto lOf = [space](double k) { return space ? std::sqrt(k / pi) : k / 2; };
    const Grid poissonL = tabulated(size, [&](std::size_t k) { return lOf(axis.sizeWithin(k)); });

    result.setEstimate(label, unitText(pattern.units(), space ? 2 : 0, space ? 0 : 1),
                       tabulated(size, [&](std::size_t k) { return sums.values()[k]; }),
                       tabulated(size, [&](std::size_t k) { return axis.sizeWithin(k); }));
    const std::string unit = result.axes[0].unit;
    result.derive({"l", space ? "L = √(K/π)" : "L = K/2", unit, {}, Layer::Role::Figure, poissonL},
                  [=](std::size_t /*cell*/, double k) { return lOf(k); });
    result.derive({"l_difference", "L minus its Poisson value", unit, {}, Layer::Role::Figure, Grid(size, 1)},
                  [=](std::size_t cell, double k) { return lOf(k) - poissonL(cell, 0); });
    return result;
}

Result cylinderResult(Result result, const Pattern& pattern, const std::string& label, Grid values,
                      const LagPlan& space, const LagPlan& time, double share) {
    const Grid poisson = tabulated(values.rows(), values.columns(), [&](std::size_t i, std::size_t j) {
        return share * space.sizeWithin(i) * time.sizeWithin(j);
    });

    return kResult(std::move(result), label, unitText(pattern.units(), 2, 1), std::move(values), poisson);
}

Result kResult(Result result, const std::string& label, const std::string& unit, Grid values,
               const Grid& poisson) {
    const std::size_t rows = values.rows();
    const std::size_t columns = values.columns();
    result.setEstimate(label, unit, std::move(values), poisson);
    result.derive(
        {"difference", "K minus its Poisson value", unit, {}, Layer::Role::Figure, Grid(rows, columns)},
        [poisson](std::size_t cell, double k) { return k - poisson.values()[cell]; });
    result.derive({"ratio", "K over its Poisson value", "", {}, Layer::Role::Figure, Grid(rows, columns, 1)},
                  [poisson](std::size_t cell, double k) { return k / poisson.values()[cell]; });
    return result;
}

std::vector<Parameter> cylinderParameters(const std::vector<Parameter>& others) {
    return concatenated(
        {others, {axisParameters(Dimension::Length).lags, axisParameters(Dimension::Time).lags}});
}

std::vector<Method> kStatistics() {
    const std::vector<Parameter> surface = cylinderParameters(weightParameters());
    const auto curve = [](const std::string& name, const std::string& label, const std::string& help,
                          Dimension dimension, bool wholeIntensity) {
        return Method{
            name,
            label,
            wholeIntensity ? Question::Separability : Question::Clustering,
            help,
            concatenated({weightParameters(), {axisParameters(dimension).lags}}),
            [=](const Request& request) { return kCurve(request, label, dimension, wholeIntensity); }};
    };
    return {
        {"k", "K function", Question::Clustering,
         "How many other events lie within each distance and time lag of an event.", surface, plainK},
        {"k-forward", "Forward K", Question::Clustering,
         "K for later events only: how many follow an event, as in an infection.", surface, forwardK},
        curve("k-space", "K in space",
              "How many other events lie within each distance, whatever their times.", Dimension::Length,
              false),
        curve("k-time", "K in time", "How many other events lie within each time lag, whatever their places.",
              Dimension::Time, false),
        {"k-cross", "Cross-type K", Question::Clustering,
         "How many events of one type lie within each distance and time lag of an event of another.",
         cylinderParameters(concatenated({CrossTypes::parameters(), weightParameters()})), crossK},
        {"k-directional", "Directional K", Question::Direction,
         "K for the pairs whose direction lies within an angle of the x axis.",
         cylinderParameters(concatenated({{angleParameter()}, weightParameters("translate")})), directionalK},
        {"separability-d", "Separability D", Question::Separability,
         "K over the product of K in space and K in time. Flat if the two do not interact.", surface,
         [](const Request& request) { return separability(request, false); }},
        {"separability-f", "Separability F", Question::Separability,
         "The excess of K over the product of those of K₁ and K₂. Flat if clusters are separable.", surface,
         [](const Request& request) { return separability(request, true); }},
        curve("k1", "K₁",
              "The spatial part of K, weighted by the whole intensity. It shows how wide clusters are.",
              Dimension::Length, true),
        curve("k2", "K₂",
              "The temporal part of K, weighted by the whole intensity. It shows how long clusters last.",
              Dimension::Time, true)};
}

} // namespace stipple
