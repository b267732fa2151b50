#include "core/methods/second_order/reading.h"

#include "core/base/summaries.h"
#include "core/base/text.h"

#include <cmath>

namespace stipple {
namespace {

/// The cells on one side of the band.
struct Departure {
    std::size_t cells = 0;
    double largest = 0;
    std::size_t i = 0;
    std::size_t j = 0;

    void add(double excess, std::size_t row, std::size_t column) {
        cells += excess > 0 ? 1 : 0;
        if (excess > largest) {
            largest = excess;
            i = row;
            j = column;
        }
    }
};

std::string percent(std::size_t part, std::size_t whole) {
    const double share = 100 * double(part) / double(whole);
    if (share > 0 && share < 1) {
        return "under 1%";
    }
    return std::to_string(part < whole ? std::min(std::lround(share), 99L) : 100) + "%";
}

constexpr const char* noValues =
    "The estimate has no value to compare at these lags. Choose shorter or other lags.";

} // namespace

std::string readDeparture(const Outcome& outcome, const std::string& meaning) {
    const Layer& layer = outcome.values().layers.front();
    std::vector<double> ratios;
    for (std::size_t k = 0; k < layer.values.values().size(); ++k) {
        if (const double ratio = layer.values.values()[k] / layer.poisson.values()[k]; std::isfinite(ratio)) {
            ratios.push_back(ratio);
        }
    }
    if (ratios.empty()) {
        return noValues;
    }
    const auto above = std::size_t(std::ranges::count_if(ratios, [](double ratio) { return ratio > 1; }));
    return "The estimate is above its Poisson value at " + percent(above, ratios.size()) +
           " of the lags, and is typically " + roundedText(medianOf(ratios)) + " times that value. " +
           meaning + " This is not a test.";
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

std::string readBand(const Outcome& outcome) {
    const Grid& estimate = outcome.values().layers.front().values;
    const Grid& lower = outcome.values().find("lower")->values;
    const Grid& upper = outcome.values().find("upper")->values;
    const Grid& mean = outcome.values().find("null_mean")->values;
    const Grid& sd = outcome.values().find("null_sd")->values;
    const Grid& pairs = outcome.values().find("expected_pairs")->values;
    Departure above;
    Departure below;
    std::size_t cells = 0;
    for (std::size_t i = 0; i < estimate.rows(); ++i) {
        for (std::size_t j = 0; j < estimate.columns(); ++j) {
            if (std::isfinite(upper(i, j)) && pairs(i, j) >= fewPairs) {
                ++cells;
                above.add((estimate(i, j) - upper(i, j)) / sd(i, j), i, j);
                below.add((lower(i, j) - estimate(i, j)) / sd(i, j), i, j);
            }
        }
    }
    if (cells == 0) {
        return "Too few pairs fall under the kernel for the band to say anything. Widen the bandwidths.";
    }
    const std::string lags = cells == estimate.values().size() ? "the lags" : "the lags with enough pairs";
    if (above.cells + below.cells == 0) {
        return "The estimate stays within the " + outcome.values().bandLabel + " at all " + lags + ".";
    }
    const bool inExcess = above.largest >= below.largest;
    const Departure& main = inExcess ? above : below;
    return "The estimate is above the " + outcome.values().bandLabel + " at " + percent(above.cells, cells) +
           " of " + lags + " and below it at " + percent(below.cells, cells) + ". The " +
           (inExcess ? "excess" : "lack") + " is clearest at r = " +
           quantityText(outcome.values().axes[0].values[main.i], outcome.values().axes[0].unit) +
           ", t = " + quantityText(outcome.values().axes[1].values[main.j], outcome.values().axes[1].unit) +
           ", with " + roundedText(estimate(main.i, main.j) / mean(main.i, main.j), 3) +
           " times the pairs of a random pattern. This is not a test: some lags leave a pointwise band by "
           "chance, "
           "and an uneven intensity does it too.";
}

} // namespace stipple
