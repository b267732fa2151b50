#include "core/methods/second_order/reading.h"

#include "core/analysis/spoken.h"
#include "core/base/summaries.h"
#include "core/base/text.h"
#include "core/inference/tails.h"

#include <cmath>

namespace stipple {
namespace {

constexpr const char* noValues =
    "The estimate has no value to compare at these lags. Choose shorter or other lags.";

/// Roughly how many chances a smooth surface has to leave its band. The axes must still have their bandwidths
/// as `biasedUpTo`.
double independentLags(const Tabulation& values) {
    double count = 1;
    for (const Axis& axis : values.axes) {
        count *=
            std::min(1 + 2 * rangeOf(axis.values).length() / axis.biasedUpTo, double(axis.values.size()));
    }
    return count;
}

} // namespace

std::string readDeparture(Outcome& outcome, const std::string& meaning) {
    const Layer& layer = outcome.values().layers.front();
    const Grid ratios = tabulated(layer.values.values().size(), [&](std::size_t k) {
        return layer.values.values()[k] / layer.poisson.values()[k];
    });
    const Interval range = rangeOf(ratios.values());
    if (range.empty()) {
        return noValues;
    }
    const double typical = medianOf(ratios.values());
    // Beside a high peak, a cell without pairs is not worth reporting.
    const double extreme =
        typical >= 1 || range.high * std::max(range.low, 0.25) > 1 ? range.high : range.low;
    const auto cell = std::size_t(std::ranges::find(ratios.values(), extreme) - ratios.values().begin());
    outcome.gist.effect = "Typically " + timesText(typical) + " the Poisson value";
    outcome.gist.scale = reachText(outcome.values());
    return "The estimate is typically " + timesText(typical) + " its Poisson value over " +
           lagsExaminedText(outcome.values()) + "." +
           (range.length() > 0
                ? " It " + std::string(extreme == range.high ? "rises" : "falls") + " to " +
                      timesText(extreme) + " at " + lagsOfCellText(outcome.values(), cell) + "."
                : "") +
           " " + meaning + " This is not a test.";
}

std::string pairMeaning(const Settings& settings) {
    const std::string source = settingOf(settings, "intensity");
    return source == "constant" || parseNumber(source)
               ? "Above means more pairs than chance gives, from clustering or from a trend; below means "
                 "fewer."
               : "Above means more pairs than the intensity explains; below means fewer, or an intensity "
                 "that has absorbed the clusters.";
}

std::string readFlatness(const Outcome& outcome, const std::string& meaning) {
    const std::span<const double> values = outcome.values().estimate().values();
    if (rangeOf(values).empty()) {
        return noValues;
    }

    return "At half of the lags the estimate lies between " + roundedText(quantileOf(values, 0.25)) +
           " and " + roundedText(quantileOf(values, 0.75)) + ". " + meaning + " This is not a test.";
}

std::string readBand(Outcome& outcome, const BandComparison& comparison) {
    const Tabulation& values = outcome.values();
    const std::span<const double> ratios = comparison.ratio.values();
    const std::span<const double> shapes = comparison.shape.values();
    const bool supported = !comparison.support.empty();
    // Each cell is scored as if it held a count. One or two pairs are never worth a sentence.
    const Grid scores = tabulated(ratios.size(), [&](std::size_t cell) {
        const double count = ratios[cell] * shapes[cell];
        return std::max(count, shapes[cell]) >= 3 ? countScore(count, shapes[cell], shapes[cell]) : undefined;
    });
    const Interval range = rangeOf(scores.values());
    if (range.empty()) {
        return "Too few pairs fall under the kernel for the band to say anything. Widen the bandwidths.";
    }
    const double score = supported || range.high >= -range.low ? range.high : range.low;
    const auto peak = std::size_t(std::ranges::find(scores.values(), score) - scores.values().begin());
    const bool outside = std::abs(values.find("z_score")->values.values()[peak]) > values.bandWidthInSd;
    const std::string untested = supported ? comparison.support : " This is not a test.";
    if (!outside || (!supported && 2 * normalTail(std::abs(score)) * independentLags(values) > 0.05)) {
        outcome.gist.effect = "Nothing stands out";
        outcome.gist.scale = reachText(values);
        return "Pairs are about as common as " + comparison.null + ", at " + lagsExaminedText(values) + ". " +
               (outside
                    ? "The estimate leaves the band here and there, as it does by chance among so many lags."
                    : "Nothing stands out from the band.") +
               untested;
    }
    outcome.gist.effect = timesText(ratios[peak]) + " expected";
    outcome.gist.scale = cellScaleText(values, peak);
    return "Pairs are " + timesText(ratios[peak]) + " as common as " + comparison.null + " at " +
           lagsOfCellText(values, peak) + ", where the " + (score > 0 ? "excess" : "lack") + " is clearest." +
           comparison.caution + untested;
}

} // namespace stipple
