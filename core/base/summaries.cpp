#include "core/base/summaries.h"

#include "core/base/grid.h"

#include <algorithm>
#include <numeric>

namespace stipple {

double meanOf(std::span<const double> values) {
    return values.empty() ? undefined
                          : std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
}

double sdOf(std::span<const double> values) {
    const double mean = meanOf(values);
    double squares = 0;
    std::ranges::for_each(values, [&](double value) { squares += (value - mean) * (value - mean); });
    return values.size() < 2 ? undefined : std::sqrt(squares / double(values.size() - 1));
}

double quantileOf(std::span<const double> values, double probability) {
    std::vector<double> defined;
    std::ranges::copy_if(values, std::back_inserter(defined),
                         [](double value) { return !std::isnan(value); });
    if (defined.empty()) {
        return undefined;
    }
    const double rank = probability * double(defined.size() - 1);
    const auto below = defined.begin() + std::ptrdiff_t(rank);
    std::ranges::nth_element(defined, below);
    return below + 1 == defined.end()
               ? *below
               : std::lerp(*below, *std::min_element(below + 1, defined.end()), rank - std::floor(rank));
}

} // namespace stipple
