#include "core/inference/false_discoveries.h"

#include <algorithm>
#include <numeric>

namespace stipple {

std::vector<double> adjustedPValues(std::span<const double> pValues) {
    std::vector<std::size_t> order(pValues.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) { return pValues[k]; });
    std::vector<double> adjusted(order.size());
    double least = 1;
    for (std::size_t k = order.size(); k-- > 0;) {
        least = std::min(least, pValues[order[k]] * double(order.size()) / double(k + 1));
        adjusted[order[k]] = least;
    }
    return adjusted;
}

} // namespace stipple
