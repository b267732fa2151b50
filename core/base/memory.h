#pragma once

#include <cstddef>
#include <vector>

namespace stipple {

/// For a program to call as it starts. Each simulation makes and frees tables of about a megabyte, and if
/// those went back to the system every time, fetching them again would take longer than the work.
void keepFreedMemory();

/// Asks for large pages behind untouched memory, where the system has them. Filling a buffer of many
/// megabytes otherwise spends most of its time on page faults.
void preferLargePages(void* start, std::size_t bytes);

template <class Container>
void reserveLarge(Container& container, std::size_t size) {
    container.reserve(size);
    preferLargePages(container.data(), size * sizeof(*container.data()));
}

template <class T>
std::vector<T> largeVector(std::size_t size, T value = {}) {
    std::vector<T> vector;
    reserveLarge(vector, size);
    vector.resize(size, value);
    return vector;
}

} // namespace stipple
