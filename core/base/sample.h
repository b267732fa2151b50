#pragma once

#include <algorithm>
#include <cstdint>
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

/// A simple random sample, ascending. The time that a small one takes does not grow with the count.
std::vector<std::size_t> randomIndices(std::size_t count, std::size_t most, std::uint64_t seed = 1);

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
