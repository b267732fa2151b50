// Times as marks of the places, and places as marks of the times.

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/geometry/window_integrals.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/sum_plan.h"
#include "core/pairs/vector_weights.h"

#include <numeric>

namespace stipple {
namespace {

enum class MarkFunction { Variogram, Mean, Correlation };

/// The functions of distance have times as their marks, and those of time lag have places.
Parameter originParameter(Dimension dimension) {
    if (dimension == Dimension::Length) {
        return {.name = "time-origin",
                .label = "Origin of time",
                .help = "The time from which the marks are counted: a number, a date, or start for that of "
                        "the period. For dates 0 is the start of 1970.",
                .fallback = "0",
                .needsTimes = true};
    }
    return {.name = "place-origin",
            .label = "Origin of places",
            .help = "The marks are distances from this point: X,Y in the map's coordinates, or centre for "
                    "the middle of the study area's bounds.",
            .fallback = "0,0"};
}

std::vector<double> marksOf(const Request& request, Dimension dimension) {
    const Pattern& pattern = request.cache.pattern();
    const Parameter parameter = originParameter(dimension);
    const std::string given = parameter.valueIn(request.settings);
    std::vector<double> marks = timesOf(pattern.events());
    if (dimension == Dimension::Length) {
        const double origin =
            given == "start" ? pattern.period().low : request.cache.timeFrom(given, parameter.name);
        std::ranges::for_each(marks, [&](double& mark) { mark -= origin; });
        return marks;
    }
    Point origin = pattern.window().bounds().centre();
    if (given != "centre" && given != "center") {
        const std::vector<double> numbers = parameter.numbersIn(request.settings, 2);
        origin = {numbers[0], numbers[1]};
    }
    std::ranges::transform(pattern.events(), marks.begin(), [&](const Event& event) {
        return std::hypot(event.place.x - origin.x, event.place.y - origin.y);
    });
    return marks;
}

/// Each mark divided by the marks' mean, or nothing if the mean is zero.
std::vector<double> relativeMarks(std::vector<double> marks) {
    const double mean = std::accumulate(marks.begin(), marks.end(), 0.0) / double(marks.size());
    if (!(std::abs(mean) > 1e-9 * rangeOf(marks).length())) {
        return {};
    }
    std::ranges::for_each(marks, [&](double& mark) { mark /= mean; });
    return marks;
}

Weigher markWeights(MarkFunction function, bool space, const std::vector<double>& marks) {
    if (function == MarkFunction::Correlation) {
        return [&marks](Partners& batch) { multiplyWeights(batch, marks, marks[batch.origin.rank]); };
    }
    return [=, &marks](Partners& batch) {
        const Partners::Column<double>& gaps = space ? batch.delays : batch.distances;
        for (std::size_t k = 0; k < batch.count; ++k) {
            batch.weights[k] *=
                function == MarkFunction::Mean ? marks[batch.origin.rank] : gaps[k] * gaps[k] / 2;
        }
    };
}

std::string meaningOf(MarkFunction function, bool space) {
    if (function == MarkFunction::Variogram) {
        return space ? "Below means that events so far apart are closer in time than chance gives."
                     : "Below means that events so long apart are closer in space than chance gives.";
    }
    return std::string(space
                           ? "Above means that events with a neighbour at that distance are later than most."
                           : "Above means that events with a neighbour at that time lag lie farther from the "
                             "origin than most.") +
           " The values depend on the origin, which can be moved.";
}

Outcome markFunction(const Request& request, const std::string& label, MarkFunction function,
                     Dimension dimension) {
    const Pattern& pattern = request.cache.pattern();
    const bool inSpace = dimension == Dimension::Length;
    const bool variogram = function == MarkFunction::Variogram;
    const std::string markName =
        label + (variogram ? "" : originParameter(dimension).valueIn(request.settings));
    const auto remembered = request.cache.eventMemo().get(markName, [&] {
        return variogram ? std::vector<double>() : relativeMarks(marksOf(request, dimension));
    });
    const std::vector<double>& marks = *remembered;
    if (!variogram && marks.empty()) {
        throw SettingError(
            originParameter(dimension).name,
            "The marks' mean is zero from this origin, and the function is divided by it. Move the origin.");
    }
    const LagPlan axis = LagPlan::smoothed(request, dimension);
    const LagPlan* space = inSpace ? &axis : nullptr;
    const LagPlan* time = inSpace ? nullptr : &axis;
    SumPlan plan(request);
    PairSum marked = plan.over(space, time);
    marked.mark = markWeights(function, inSpace, marks);
    const Grid sums = plan.total(std::move(marked), space, time, markName);
    const Grid weights = plan.total(space, time);

    // Rounding leaves tiny weights at a kernel's edge, and those must not count as pairs to take a mean over.
    const double least = 1e-9 * rangeOf(weights.values()).high;
    const std::size_t size = axis.lags().size();
    const double spread =
        inSpace ? std::pow(pattern.period().length(), 2) / 12 : placeVariance(pattern.window());
    Outcome outcome = plan.start({&axis});
    outcome.values().setEstimate(
        label, variogram ? unitText(pattern.units(), inSpace ? 0 : 2, inSpace ? 2 : 0) : "",
        tabulated(size,
                  [&](std::size_t k) {
                      return weights.values()[k] > least ? sums.values()[k] / weights.values()[k] : undefined;
                  }),
        Grid(size, 1, variogram ? spread : 1));
    outcome.reading = readDeparture(outcome, meaningOf(function, inSpace));
    return outcome;
}

Method declareMarkFunction(const std::string& name, const std::string& label, const std::string& help,
                           MarkFunction function, Dimension dimension) {
    std::vector<Parameter> own = axisParameters(dimension).all();
    if (function != MarkFunction::Variogram) {
        own.push_back(originParameter(dimension));
    }
    std::vector<Parameter> weights = weightParameters();
    Parameter& correction = weights.front();
    correction.help = "None, with a constant intensity, gives the simplified function; anything else the "
                      "standardised one. " +
                      correction.help;
    correction.choices.back().label = "None (simplified)";
    correction.advanced = false;
    return pairStatistic(
        {.name = name,
         .label = label,
         .heading = headings::separability,
         .help = help,
         .parameters = concatenated({own, weights}),
         .compute = [=](const Request& request) { return markFunction(request, label, function, dimension); },
         .smoothedIn = {dimension}});
}

} // namespace

const std::vector<Method>& markFunctions() {
    using enum MarkFunction;
    static const std::vector<Method> declared{
        declareMarkFunction("mark-variogram-space", "Mark variogram in space",
                            "How far apart in time the events at each distance are.", Variogram,
                            Dimension::Length),
        declareMarkFunction("mark-variogram-time", "Mark variogram in time",
                            "How far apart in space the events at each time lag are.", Variogram,
                            Dimension::Time),
        declareMarkFunction("mark-mean-space", "Mark mean in space",
                            "How late the events with a neighbour at each distance are.", Mean,
                            Dimension::Length),
        declareMarkFunction("mark-mean-time", "Mark mean in time",
                            "How far from the origin the events with a neighbour at each time lag are.", Mean,
                            Dimension::Time),
        declareMarkFunction("mark-correlation-space", "Mark correlation in space",
                            "The mean product of the times, for pairs at each distance.", Correlation,
                            Dimension::Length),
        declareMarkFunction("mark-correlation-time", "Mark correlation in time",
                            "The mean product of distances from the origin, for pairs at each time lag.",
                            Correlation, Dimension::Time)};
    return declared;
}

} // namespace stipple
