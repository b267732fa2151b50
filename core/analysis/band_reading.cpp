#include "core/analysis/band_reading.h"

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

} // namespace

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
           " is clearest at r = " + quantityText(result.r.lags[main.i], result.r.unit) +
           ", t = " + quantityText(result.t.lags[main.j], result.t.unit) + ", with " +
           roundedText(estimate(main.i, main.j) / mean(main.i, main.j), 3) +
           " times the pairs of a random pattern. This is not a test: some lags leave a pointwise band by "
           "chance, "
           "and an uneven intensity does it too.";
}

} // namespace stipple
