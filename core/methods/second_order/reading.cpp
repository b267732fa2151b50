#include "core/methods/second_order/reading.h"

#include "core/base/text.h"

#include <array>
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

/// The lower quartile, median and upper quartile; the values must not be empty.
std::array<double, 3> quartilesOf(std::vector<double> values) {
    const auto at = [&](std::size_t quarters) {
        const auto nth = values.begin() + std::ptrdiff_t(quarters * values.size() / 4);
        std::ranges::nth_element(values, nth);
        return *nth;
    };
    return {at(1), at(2), at(3)};
}

constexpr const char* noValues =
    "The estimate has no value to compare at these lags. Choose shorter or other lags.";

} // namespace

std::string readDeparture(const Result& result, const std::string& meaning) {
    const Layer& layer = result.layers.front();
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
           " of the lags, and is typically " + roundedText(quartilesOf(ratios)[1]) + " times that value. " +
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

std::string readFlatness(const Result& result, const std::string& meaning) {
    std::vector<double> values;
    std::ranges::copy_if(result.estimate().values(), std::back_inserter(values),
                         [](double value) { return !std::isnan(value); });
    if (values.empty()) {
        return noValues;
    }
    const std::array<double, 3> quartiles = quartilesOf(values);
    return "At half of the lags the estimate lies between " + roundedText(quartiles[0]) + " and " +
           roundedText(quartiles[2]) + ". " + meaning + " This is not a test.";
}

std::string readBand(const Result& result) {
    const Grid& estimate = result.layers.front().values;
    const Grid& lower = result.find("lower")->values;
    const Grid& upper = result.find("upper")->values;
    const Grid& mean = result.find("null_mean")->values;
    const Grid& sd = result.find("null_sd")->values;
    const Grid& pairs = result.find("expected_pairs")->values;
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
        return "The estimate stays within the " + result.bandLabel + " at all " + lags + ".";
    }
    const bool inExcess = above.largest >= below.largest;
    const Departure& main = inExcess ? above : below;
    return "The estimate is above the " + result.bandLabel + " at " + percent(above.cells, cells) + " of " +
           lags + " and below it at " + percent(below.cells, cells) + ". The " +
           (inExcess ? "excess" : "lack") +
           " is clearest at r = " + quantityText(result.axes[0].values[main.i], result.axes[0].unit) +
           ", t = " + quantityText(result.axes[1].values[main.j], result.axes[1].unit) + ", with " +
           roundedText(estimate(main.i, main.j) / mean(main.i, main.j), 3) +
           " times the pairs of a random pattern. This is not a test: some lags leave a pointwise band by "
           "chance, "
           "and an uneven intensity does it too.";
}

} // namespace stipple
