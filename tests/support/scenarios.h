#pragma once

// Patterns like real ones, whose truth is known. Times are whole days over two years, most common in January
// and on Fridays.

#include "tests/support/simulated.h"

#include <QByteArray>

namespace stipple::test {

/// Events that follow earlier ones, within a distance and by 1 to so many days.
struct Followers {
    std::size_t count = 0;
    double distance = 0;
    int days = 0;
};

/// Cases in 30 towns of unequal size and the country between, 300 km across. With `addresses`, each is at one
/// of so many.
CachePtr townCases(std::uint64_t seed, std::size_t count = 500, Followers followers = {},
                   std::size_t addresses = 0);

/// Crimes in a city 20 km across, with busy districts. Followers after 0 days are second reports of one
/// incident.
CachePtr cityCrimes(std::uint64_t seed, std::size_t count = 1000, Followers followers = {});

/// As a file's text, with dates from 2021 on.
QByteArray datedCsv(const Pattern& pattern);

} // namespace stipple::test
