#include "core/analysis/product_density_statistic.h"

#include "core/analysis/band_reading.h"
#include "core/analysis/lag_plan.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/estimators/product_density.h"

#include <cmath>

namespace stipple {
namespace {

bool usesPublishedBand(const Settings& settings) {
    return settingOf(settings, "band") == "published";
}

struct Parameters {
    Parameter band{
        .name = "band",
        .label = "Band",
        .kind = Parameter::Kind::Choice,
        .help = "Where the estimate would lie if events were completely random. Conditional takes the "
                "number of events as known, Poisson as random too; published follows the 2021 paper and is "
                "too wide.",
        .fallback = "conditional",
        .choices = {
            {"conditional", "Conditional on n"}, {"poisson", "Poisson"}, {"published", "Published (2021)"}}};
    Parameter level{.name = "level",
                    .label = "Coverage",
                    .kind = Parameter::Kind::Number,
                    .help = "The share of random patterns that the band holds at each single lag.",
                    .fallback = "0.95",
                    .range = {0.5, 0.9999},
                    .advanced = true,
                    .whyIdle = [](const Settings& settings) {
                        return usesPublishedBand(settings)
                                   ? "The published band is always two standard deviations wide."
                                   : "";
                    }};
    Parameter correction{
        .name = "correction",
        .label = "Edge correction",
        .kind = Parameter::Kind::Choice,
        .help = "Makes up for pairs lost at the edges. Ohser's uses the window's exact overlap with "
                "itself; the linear form uses only its area and perimeter.",
        .fallback = "ohser",
        .choices = {{"ohser", "Ohser"}, {"ohser-linear", "Ohser, linear"}},
        .advanced = true,
        .fallbackGiven = [](const Settings& settings) {
            return usesPublishedBand(settings) ? "ohser-linear" : "";
        }};
};

const Parameters& parameters() {
    static const Parameters declared;
    return declared;
}

ProductDensityOptions optionsIn(const Settings& settings, const Smoothing& space, const Smoothing& time) {
    ProductDensityOptions options{space, time};
    const std::string band = parameters().band.choiceIn(settings);
    if (band != "conditional") {
        options.band = band == "poisson" ? Band::Poisson : Band::Published;
    }
    if (options.band == Band::Published && (space.kernel.order() != 2 || !time.kernel.isBox())) {
        throw SettingError(parameters().band.name,
                           "The published band exists only for the Epanechnikov kernel in space and the box "
                           "kernel in time. Choose those kernels, or another band.");
    }
    if (parameters().correction.choiceIn(settings) == "ohser-linear") {
        options.correction = OhserCorrection::Linear;
    }
    options.level = parameters().level.numberIn(settings);
    return options;
}

std::vector<Layer> layersOf(const ProductDensity& density, const Result& result) {
    const std::string unit =
        result.r.unit.empty() || result.t.unit.empty() ? "" : result.r.unit + "⁻⁴ " + result.t.unit + "⁻²";
    const std::size_t rows = density.estimate.rows();
    const std::size_t columns = density.estimate.columns();
    Grid z(rows, columns);
    Grid biased(rows, columns);
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
            const double sd = density.nullSd(i, j);
            z(i, j) = sd > 0 ? (density.estimate(i, j) - density.nullMean(i, j)) / sd : undefined;
            biased(i, j) =
                result.r.lags[i] <= result.r.biasedUpTo || result.t.lags[j] <= result.t.biasedUpTo ? 1 : 0;
        }
    }
    return {{"estimate", "Product density", unit, density.estimate},
            {"poisson", "Poisson level", unit, Grid(rows, columns, density.poissonLevel)},
            {"null_mean", "Null mean", unit, density.nullMean},
            {"null_sd", "Null standard deviation", unit, density.nullSd},
            {"lower", "Lower", unit, density.lower},
            {"upper", "Upper", unit, density.upper},
            {"z_score", "z-score", "", z, true},
            {"expected_pairs", "Expected pairs", "", density.expectedPairs, true},
            {"biased", "Biased", "", biased, true}};
}

void addWarnings(const ProductDensity& density, const ProductDensityOptions& options, Result& result) {
    const std::span<const double> pairs = density.expectedPairs.values();
    const std::string ofAll = " of " + countText(pairs.size(), "cell");
    if (const auto gaps = std::count_if(pairs.begin(), pairs.end(), [](double p) { return std::isnan(p); });
        gaps > 0) {
        result.warnings.push_back("The estimate is undefined in " + std::to_string(gaps) + ofAll +
                                  ": at r = 0, or where the window is too small for the edge correction.");
    }
    if (const auto sparse = std::count_if(pairs.begin(), pairs.end(), [](double p) { return p < fewPairs; });
        sparse > 0) {
        result.warnings.push_back(
            "In " + std::to_string(sparse) + ofAll +
            " fewer than ten pairs are expected under the kernel, so the band is rough there. "
            "Wider bandwidths help.");
    }
    if (options.band == Band::Published) {
        result.warnings.emplace_back(
            "The published band depends on the unit of time and is often many times too wide. "
            "Use it only to reproduce the 2021 paper.");
    }
}

Result compute(const Request& request) {
    const Study& study = request.study;
    const LagPlan space(request, Dimension::Length);
    const LagPlan time(request, Dimension::Time);
    const ProductDensityOptions options = optionsIn(request.settings, space.smoothing(), time.smoothing());
    const SetCovariance& overlap = study.setCovariance(request.task);
    const CircleCovariance& circles = study.circleCovariance(request.task);

    const auto histogram =
        request.precision == Precision::Preview
            ? study.histogram(PairHistogram::reachFor(options.space), PairHistogram::reachFor(options.time))
            : nullptr;
    const Grid sums = histogram ? histogram->kernelSums(options.space, options.time)
                                : kernelSums(study.pattern(), options.space, options.time, request.task);
    const ProductDensity density = productDensity(study.pattern(), sums, options, overlap, circles);

    Result result;
    space.describe(result);
    time.describe(result);
    for (const Parameter* parameter : {&parameters().band, &parameters().level, &parameters().correction}) {
        result.settings[parameter->name] = parameter->valueIn(request.settings);
    }
    result.layers = layersOf(density, result);
    result.nullLevel = density.poissonLevel;
    result.bandLabel =
        options.band == Band::Published ? "±2 sd band" : roundedText(100 * options.level, 4) + "% band";
    result.bandWidthInSd = density.bandWidthInSd;
    result.preview = histogram != nullptr;
    result.reading = readBand(result);
    addWarnings(density, options, result);
    return result;
}

void preparePreviews(const Request& request) {
    request.study.prepareHistogram(LagPlan(request, Dimension::Length).sliderReach(),
                                   LagPlan(request, Dimension::Time).sliderReach(), request.task);
}

} // namespace

Statistic productDensityStatistic() {
    const AxisParameters& space = axisParameters(Dimension::Length);
    const AxisParameters& time = axisParameters(Dimension::Time);
    return {"product-density",
            "Product density",
            "How densely pairs of events occur at each distance and time lag.",
            {space.bandwidth, time.bandwidth, parameters().band, parameters().level, parameters().correction,
             space.kernel, time.kernel, space.lags, time.lags},
            compute,
            preparePreviews};
}

} // namespace stipple
