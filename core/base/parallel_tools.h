#pragma once

// For source files only: this brings in TBB's headers.

#include <boost/align/aligned_allocator.hpp>
#include <tbb/cache_aligned_allocator.h>
#include <tbb/parallel_sort.h>
#include <vector>

namespace stipple {

/// ThreadSanitizer cannot see how TBB's threads hand work and memory to each other, so under it plain threads
/// and the plain heap stand in for them.
#if defined(__SANITIZE_THREAD__)
inline constexpr bool onPlainThreads = true;
#else
inline constexpr bool onPlainThreads = false;
#endif

/// Starts on a cache line, so that threads which each fill one do not slow each other.
using AlignedNumbers =
    std::vector<double, std::conditional_t<onPlainThreads, boost::alignment::aligned_allocator<double, 128>,
                                           tbb::cache_aligned_allocator<double>>>;

template <class Item, class Less = std::less<>>
void sortInParallel(std::vector<Item>& items, const Less& less = {}) {
    onPlainThreads ? std::sort(items.begin(), items.end(), less) : tbb::parallel_sort(items, less);
}

} // namespace stipple
