#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace stipple {

/// All the items, or `most` of them at even steps.
template <class T>
std::vector<std::remove_const_t<T>> evenSample(std::span<T> items, std::size_t most) {
    std::vector<std::remove_const_t<T>> kept(std::min(items.size(), most));
    for (std::size_t k = 0; k < kept.size(); ++k) {
        kept[k] = items[k * items.size() / kept.size()];
    }
    return kept;
}

/// Ascending, and the same every time.
std::vector<std::size_t> randomIndices(std::size_t count, std::size_t most);

/// All the items, or `most` of them at random, in their order.
template <class T>
std::vector<std::remove_const_t<T>> randomSample(std::span<T> items, std::size_t most) {
    std::vector<std::remove_const_t<T>> kept;
    for (const std::size_t k : randomIndices(items.size(), most)) {
        kept.push_back(items[k]);
    }
    return kept;
}

} // namespace stipple
