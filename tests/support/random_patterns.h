#pragma once

#include "core/data/pattern_cache.h"

#include <random>

namespace stipple::test {

/// Gives the same numbers on every platform.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high);
    /// Both ends included.
    int whole(int low, int high);
    std::size_t poisson(double mean);

private:
    std::mt19937_64 engine_;
};

Window windowOfRings(const std::vector<Ring>& rings);

/// Concave and some 10 across, at times with a hole and an island.
Window randomWindow(Random& random);

/// The square [0, side]².
Window squareWindow(double side);

/// A 10 by 10 square with a deep notch in its upper side and a hole.
Window notchedWindow();

std::vector<Event> uniformEvents(Random& random, const Window& window, Interval period, std::size_t count);
Pattern uniformPattern(Random& random, const Window& window, Interval period, std::size_t count);

/// With a column "type" that is "a", "b" and "c, or d" in turn.
std::unique_ptr<PatternCache> typedStudy(std::vector<Event> events, const Window& window, Interval period,
                                         std::shared_ptr<const WindowTables> tables = nullptr);

std::vector<double> evenLags(double from, double to, std::size_t count);

} // namespace stipple::test
