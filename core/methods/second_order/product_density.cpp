// The kernel estimates: the product density, its marginal and separable forms, and the pair correlation.

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/density_band.h"
#include "core/methods/second_order/reading.h"
#include "core/methods/second_order/statistic.h"
#include "core/methods/second_order/sum_plan.h"
#include "core/methods/second_order/theory_ratios.h"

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
void addBandLayers(const DensityBand& band, Tabulation& values) {
    using Role = Layer::Role;
    const Grid estimate = values.estimate();
    const std::string unit = values.layers.front().unit;
    const bool drawn = !values.bandLabel.empty();
    const Grid z = tabulated(estimate.rows(), estimate.columns(), [&](std::size_t i, std::size_t j) {
        return (estimate(i, j) - band.nullMean(i, j)) / band.nullSd(i, j);
    });
    const Grid biased = tabulated(estimate.rows(), estimate.columns(), [&](std::size_t i, std::size_t j) {
        return values.axes[0].values[i] <= values.axes[0].biasedUpTo ||
                       values.axes[1].values[j] <= values.axes[1].biasedUpTo
                   ? 1
                   : 0;
    });
    values.layers.insert(
        values.layers.end(),
        {{"null_mean", "Null mean", unit, band.nullMean},
         {"null_sd", "Null standard deviation", unit, band.nullSd, drawn ? Role::Figure : Role::Column},
         {"lower", "Lower", unit, band.lower},
         {"upper", "Upper", unit, band.upper},
         {"z_score", "z-score", "", z, Role::Diagnostic},
         {"expected_pairs", "Expected pairs", "", band.expectedPairs, Role::Diagnostic},
         {"biased", "Biased", "", biased, Role::Diagnostic}});
}

void addBand(const Request& request, const BandOptions& options, Outcome& outcome) {
    const WindowTables& tables = request.cache.tables();
    const DensityBand band = densityBand(request.cache.pattern(), options, tables.setCovariance(request.task),
                                         tables.circleCovariance(request.task));
    outcome.values().bandLabel =
        options.band == Band::Published ? "±2 sd band" : roundedText(100 * options.level, 4) + "% band";
    outcome.values().bandWidthInSd = band.bandWidthInSd;
    addBandLayers(band, outcome.values());
    outcome.reading = readBand(outcome);

    const std::span<const double> pairs = band.expectedPairs.values();
    if (const auto sparse = std::ranges::count_if(pairs, [](double p) { return p < fewPairs; }); sparse > 0) {
        outcome.warn("In " + shareText(sparse, pairs.size(), "cell") +
                     " fewer than ten pairs are expected under the kernel, so the band is rough there. Wider "
                     "bandwidths help.");
    }
    if (options.band == Band::Published) {
        outcome.warn("The published band depends on the unit of time and is often many times too wide. "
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

Outcome withCorrelation(Outcome outcome, const std::string& label, const std::string& unit,
                        const Grid& values, double level) {
    const Grid poisson(outcome.values().axes.size() == 1 ? values.values().size() : values.rows(),
                       outcome.values().axes.size() == 1 ? 1 : values.columns(), level);
    Grid estimate = poisson;
    std::ranges::copy(values.values(), estimate.values().begin());
    outcome.values().setEstimate(label, unit, std::move(estimate), poisson);
    return outcome;
}

Outcome withReading(Outcome outcome, const Request& request) {
    outcome.reading = readDeparture(outcome, pairMeaning(request.settings));
    return outcome;
}

double squaredIntensity(const Request& request) {
    return std::pow(evenIntensity(request.cache.pattern()), 2);
}

Outcome productDensity(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const BandOptions options =
        optionsIn(request.settings, space.smoothing(), time.smoothing(), plan.correction());
    const Grid values = correlationOf(plan, &space, &time, squaredIntensity(request));
    Outcome outcome =
        withCorrelation(plan.start({&space, &time}), "Product density",
                        unitText(request.cache.pattern().units(), -4, -2), values, squaredIntensity(request));
    if (request.precision == Precision::Replicate) {
        return outcome;
    }
    std::string why = whyNoBand(request.settings);
    if (why.empty() && plan.isSampled()) { // sampling alone would take the estimate out of it
        why = "The band comes with the exact result.";
    }
    if (why.empty()) {
        addBand(request, options, outcome);
    } else {
        const Grid blank(values.rows(), values.columns(), undefined);
        addBandLayers({0, blank, blank, blank, blank, blank}, outcome.values());
        outcome.reading = readDeparture(outcome, pairMeaning(request.settings)) + " " + why;
    }
    return outcome;
}

Outcome pairCorrelation(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const Grid values = correlationOf(plan, &space, &time, 1);
    return withReading(withCorrelation(plan.start({&space, &time}), "Pair correlation", "", values, 1),
                       request);
}

Outcome marginalDensity(const Request& request, Dimension dimension) {
    const Pattern& pattern = request.cache.pattern();
    const bool space = dimension == Dimension::Length;
    const LagPlan axis = LagPlan::smoothed(request, dimension);
    SumPlan plan(request);
    const double level =
        squaredIntensity(request) * std::pow(space ? pattern.period().length() : pattern.window().area(), 2);
    const Grid values = correlationOf(plan, space ? &axis : nullptr, space ? nullptr : &axis, level);
    return withReading(
        withCorrelation(plan.start({&axis}), space ? "Product density in space" : "Product density in time",
                        unitText(pattern.units(), space ? -4 : 0, space ? 0 : -2), values, level),
        request);
}

Outcome separableDensity(const Request& request) {
    const LagPlan space = LagPlan::smoothed(request, Dimension::Length);
    const LagPlan time = LagPlan::smoothed(request, Dimension::Time);
    SumPlan plan(request);
    const Grid inSpace = correlationOf(plan, &space, nullptr, squaredIntensity(request));
    const Grid inTime = correlationOf(plan, nullptr, &time, 1);
    const Grid values = tabulated(inSpace.rows(), inTime.columns(),
                                  [&](std::size_t i, std::size_t j) { return inSpace(i, 0) * inTime(0, j); });
    Outcome outcome =
        withCorrelation(plan.start({&space, &time}), "Separable product density",
                        unitText(request.cache.pattern().units(), -4, -2), values, squaredIntensity(request));
    outcome.reading = "This is the product density that clustering in space and in time would give if they "
                      "had nothing to do with each other. "
                      "Pin it and choose the product density: where that is higher, place and time interact. "
                      "This is not a test.";
    return outcome;
}

std::vector<Method> declareDensities() {
    using enum Dimension;
    const std::vector<Parameter> space = axisParameters(Length).all();
    const std::vector<Parameter> time = axisParameters(Time).all();
    const std::vector<Parameter> ohser = weightParameters("ohser");
    std::vector<Parameter> banded = ohser;
    banded.front().fallbackGiven = [](const Settings& settings) {
        return usesPublishedBand(settings) ? "ohser-linear" : "";
    };
    const auto density = [](Method method) {
        method.references = {literature::productDensity};
        method.isDensity = true;
        return pairStatistic(std::move(method));
    };
    Method separable =
        density({.name = "product-density-separable",
                 .label = "Separable product density",
                 .heading = headings::separability,
                 .help = "The product density that the pairs in space and in time would give alone.",
                 .parameters = concatenated({space, time, ohser}),
                 .compute = separableDensity,
                 .smoothedIn = {Length, Time}});
    separable.pairs = {}; // a cell is the product of two sums, over different pairs
    return {density({.name = "product-density",
                     .label = "Product density",
                     .heading = headings::clustering,
                     .help = "How densely pairs of events occur at each distance and time lag.",
                     .parameters = concatenated({space, time, {bandParameter(), levelParameter()}, banded}),
                     .compute = productDensity,
                     .smoothedIn = {Length, Time},
                     .theory = pairCorrelationTheory}),
            pairStatistic(
                {.name = "pair-correlation",
                 .label = "Pair correlation g",
                 .heading = headings::clustering,
                 .help = "How many times more pairs there are at each distance and time lag than by chance.",
                 .parameters = concatenated({space, time, weightParameters()}),
                 .compute = pairCorrelation,
                 .smoothedIn = {Length, Time},
                 .theory = pairCorrelationTheory}),
            density({.name = "product-density-space",
                     .label = "Product density in space",
                     .heading = headings::clustering,
                     .help = "How densely pairs occur at each distance, whatever their times.",
                     .parameters = concatenated({space, ohser}),
                     .compute = [](const Request& request) { return marginalDensity(request, Length); },
                     .smoothedIn = {Length}}),
            density({.name = "product-density-time",
                     .label = "Product density in time",
                     .heading = headings::clustering,
                     .help = "How densely pairs occur at each time lag, whatever their places.",
                     .parameters = concatenated({time, ohser}),
                     .compute = [](const Request& request) { return marginalDensity(request, Time); },
                     .smoothedIn = {Time}}),
            separable};
}

} // namespace

const std::vector<Method>& productDensities() {
    static const std::vector<Method> declared = declareDensities();
    return declared;
}

} // namespace stipple
