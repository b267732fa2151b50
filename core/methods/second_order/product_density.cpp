// The kernel estimates: the product density, its marginal and separable forms, and the pair correlation.

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/density_band.h"
#include "core/methods/catalogue.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/sum_plan.h"

namespace stipple {
namespace {

bool usesPublishedBand(const Settings& settings) {
    return settingOf(settings, "band") == "published";
}

std::string whyNoBand(const Settings& settings) {
    return settingOf(settings, "correction").starts_with("ohser") &&
                   settingOf(settings, "intensity") == "constant"
               ? ""
               : "The band exists only for Ohser's corrections and a constant intensity.";
}

const Parameter& bandParameter() {
    static const Parameter declared{
        .name = "band",
        .label = "Band",
        .kind = Parameter::Kind::Choice,
        .help = "Where the estimate would lie if events were completely random. Conditional takes the "
                "number of events as known, Poisson as random too; published follows the 2021 paper and is "
                "too wide.",
        .fallback = "conditional",
        .choices = {{"conditional", "Conditional on n"},
                    {"poisson", "Poisson"},
                    {"published", "Published (2021)"}},
        .whyIdle = whyNoBand};
    return declared;
}

const Parameter& levelParameter() {
    static const Parameter declared{
        .name = "level",
        .label = "Coverage",
        .kind = Parameter::Kind::Number,
        .help = "The share of random patterns that the band holds at each single lag.",
        .fallback = "0.95",
        .range = {0.5, 0.9999},
        .advanced = true,
        .whyIdle = [](const Settings& settings) {
            return usesPublishedBand(settings) ? "The published band is always two standard deviations wide."
                                               : whyNoBand(settings);
        }};
    return declared;
}

BandOptions optionsIn(const Settings& settings, const Smoothing& space, const Smoothing& time,
                      Correction correction) {
    BandOptions options{space, time, correction};
    const std::string band = bandParameter().choiceIn(settings);
    if (band != "conditional") {
        options.band = band == "poisson" ? Band::Poisson : Band::Published;
    }
    if (options.band == Band::Published && whyNoBand(settings).empty() &&
        (space.kernel.order() != 2 || !time.kernel.isBox())) {
        throw SettingError(bandParameter().name,
                           "The published band exists only for the Epanechnikov kernel in space and the box "
                           "kernel in time. Choose those kernels, or another band.");
    }
    options.level = levelParameter().numberIn(settings);
    return options;
}

/// The columns are the same with a band and without.
void addBandLayers(const DensityBand& band, Result& result) {
    using Role = Layer::Role;
    const Grid estimate = result.estimate();
    const std::string unit = result.layers.front().unit;
    const bool drawn = !result.bandLabel.empty();
    const Grid z = tabulated(estimate.rows(), estimate.columns(), [&](std::size_t i, std::size_t j) {
        return (estimate(i, j) - band.nullMean(i, j)) / band.nullSd(i, j);
    });
    const Grid biased = tabulated(estimate.rows(), estimate.columns(), [&](std::size_t i, std::size_t j) {
        return result.axes[0].values[i] <= result.axes[0].biasedUpTo ||
                       result.axes[1].values[j] <= result.axes[1].biasedUpTo
                   ? 1
                   : 0;
    });
    result.layers.insert(
        result.layers.end(),
        {{"null_mean", "Null mean", unit, band.nullMean},
         {"null_sd", "Null standard deviation", unit, band.nullSd, drawn ? Role::Figure : Role::Column},
         {"lower", "Lower", unit, band.lower},
         {"upper", "Upper", unit, band.upper},
         {"z_score", "z-score", "", z, Role::Diagnostic},
         {"expected_pairs", "Expected pairs", "", band.expectedPairs, Role::Diagnostic},
         {"biased", "Biased", "", biased, Role::Diagnostic}});
}

void addBand(const Request& request, const BandOptions& options, Result& result) {
    const WindowTables& tables = request.cache.tables();
    const DensityBand band = densityBand(request.cache.pattern(), options, tables.setCovariance(request.task),
                                         tables.circleCovariance(request.task));
    result.bandLabel =
        options.band == Band::Published ? "±2 sd band" : roundedText(100 * options.level, 4) + "% band";
    result.bandWidthInSd = band.bandWidthInSd;
    addBandLayers(band, result);
    result.reading = readBand(result);

    const std::span<const double> pairs = band.expectedPairs.values();
    if (const auto sparse = std::ranges::count_if(pairs, [](double p) { return p < fewPairs; }); sparse > 0) {
        result.warn("In " + shareText(sparse, pairs.size(), "cell") +
                    " fewer than ten pairs are expected under the kernel, so the band is rough there. Wider "
                    "bandwidths help.");
    }
    if (options.band == Band::Published) {
        result.warn("The published band depends on the unit of time and is often many times too wide. "
                    "Use it only to reproduce the 2021 paper.");
    }
}

/// The pair correlation over the axes given, times `level`, which is then its Poisson value.
Grid correlationOf(SumPlan& plan, const LagPlan* space, const LagPlan* time, double level) {
    const Grid sums = plan.total(space, time);
    return tabulated(sums.rows(), sums.columns(), [&](std::size_t i, std::size_t j) {
        return level * sums(i, j) / (space ? space->rimAt(i) : 1) / (time ? time->rimAt(j) : 1);
    });
}

Result finished(Result result, const std::string& label, const std::string& unit, const Grid& values,
                double level) {
    const Grid poisson(result.axes.size() == 1 ? values.values().size() : values.rows(),
                       result.axes.size() == 1 ? 1 : values.columns(), level);
    Grid estimate = poisson;
    std::ranges::copy(values.values(), estimate.values().begin());
    result.setEstimate(label, unit, std::move(estimate), poisson);
    return result;
}

Result withReading(Result result, const Request& request) {
    result.reading = readDeparture(result, pairMeaning(request.settings));
    return result;
}

double squaredIntensity(const Request& request) {
    return std::pow(evenIntensity(request.cache.pattern()), 2);
}

Result productDensity(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const BandOptions options =
        optionsIn(request.settings, space.smoothing(), time.smoothing(), plan.correction());
    const Grid values = correlationOf(plan, &space, &time, squaredIntensity(request));
    Result result =
        finished(plan.start({&space, &time}), "Product density",
                 unitText(request.cache.pattern().units(), -4, -2), values, squaredIntensity(request));
    if (request.precision == Precision::Replicate) {
        return result;
    }
    std::string why = whyNoBand(request.settings);
    if (why.empty() && plan.isSampled()) { // sampling alone would take the estimate out of it
        why = "The band comes with the exact result.";
    }
    if (why.empty()) {
        addBand(request, options, result);
    } else {
        const Grid blank(values.rows(), values.columns(), undefined);
        addBandLayers({0, blank, blank, blank, blank, blank}, result);
        result.reading = readDeparture(result, pairMeaning(request.settings)) + " " + why;
    }
    return result;
}

Result pairCorrelation(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const Grid values = correlationOf(plan, &space, &time, 1);
    return withReading(finished(plan.start({&space, &time}), "Pair correlation", "", values, 1), request);
}

Result marginalDensity(const Request& request, Dimension dimension) {
    const Pattern& pattern = request.cache.pattern();
    const bool space = dimension == Dimension::Length;
    const LagPlan axis = LagPlan::smoothed(request, dimension);
    SumPlan plan(request);
    const double level =
        squaredIntensity(request) * std::pow(space ? pattern.period().length() : pattern.window().area(), 2);
    const Grid values = correlationOf(plan, space ? &axis : nullptr, space ? nullptr : &axis, level);
    return withReading(finished(plan.start({&axis}),
                                space ? "Product density in space" : "Product density in time",
                                unitText(pattern.units(), space ? -4 : 0, space ? 0 : -2), values, level),
                       request);
}

Result separableDensity(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const Grid inSpace = correlationOf(plan, &space, nullptr, squaredIntensity(request));
    const Grid inTime = correlationOf(plan, nullptr, &time, 1);
    const Grid values = tabulated(inSpace.rows(), inTime.columns(),
                                  [&](std::size_t i, std::size_t j) { return inSpace(i, 0) * inTime(0, j); });
    Result result =
        finished(plan.start({&space, &time}), "Separable product density",
                 unitText(request.cache.pattern().units(), -4, -2), values, squaredIntensity(request));
    result.reading = "This is the product density that clustering in space and in time would give if they "
                     "had nothing to do with each other. "
                     "Pin it and choose the product density: where that is higher, place and time interact. "
                     "This is not a test.";
    return result;
}

} // namespace

std::vector<Method> productDensityStatistics() {
    const std::vector<Parameter> space = axisParameters(Dimension::Length).all();
    const std::vector<Parameter> time = axisParameters(Dimension::Time).all();
    const std::vector<Parameter> ohser = weightParameters("ohser");
    std::vector<Parameter> banded = ohser;
    std::ranges::find(banded, "correction", &Parameter::name)->fallbackGiven = [](const Settings& settings) {
        return usesPublishedBand(settings) ? "ohser-linear" : "";
    };
    return {{"product-density", "Product density", Question::Clustering,
             "How densely pairs of events occur at each distance and time lag.",
             concatenated({space, time, {bandParameter(), levelParameter()}, banded}), productDensity},
            {"pair-correlation", "Pair correlation g", Question::Clustering,
             "How many times more pairs there are at each distance and time lag than by chance.",
             concatenated({space, time, weightParameters()}), pairCorrelation},
            {"product-density-space", "Product density in space", Question::Clustering,
             "How densely pairs occur at each distance, whatever their times.", concatenated({space, ohser}),
             [](const Request& request) { return marginalDensity(request, Dimension::Length); }},
            {"product-density-time", "Product density in time", Question::Clustering,
             "How densely pairs occur at each time lag, whatever their places.", concatenated({time, ohser}),
             [](const Request& request) { return marginalDensity(request, Dimension::Time); }},
            {"product-density-separable", "Separable product density", Question::Separability,
             "The product density that the pairs in space and in time would give alone.",
             concatenated({space, time, ohser}), separableDensity}};
}

} // namespace stipple
