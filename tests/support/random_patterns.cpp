#include "tests/support/random_patterns.h"

#include "core/io/table.h"

#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>

#include <numbers>

namespace stipple::test {
namespace {

Ring randomStar(Random& random, Point centre, double nearest, double farthest) {
    Ring ring(random.whole(7, 20));
    for (std::size_t k = 0; k < ring.size(); ++k) {
        const double angle =
            2 * std::numbers::pi * (double(k) + random.between(0, 0.5)) / double(ring.size());
        ring[k] = centre + random.between(nearest, farthest) * Point{std::cos(angle), std::sin(angle)};
    }
    if (random.whole(0, 1) == 1) {
        std::reverse(ring.begin(), ring.end());
    }
    return ring;
}

} // namespace

double Random::between(double low, double high) {
    return boost::random::uniform_real_distribution<>(low, high)(engine_);
}

int Random::whole(int low, int high) {
    return boost::random::uniform_int_distribution<>(low, high)(engine_);
}

std::size_t Random::poisson(double mean) {
    return boost::random::poisson_distribution<>(mean)(engine_);
}

Window windowOfRings(const std::vector<Ring>& rings) {
    return Window(nestRings(rings));
}

Window randomWindow(Random& random) {
    std::vector<Ring> rings{randomStar(random, {5, 5}, 2.5, 5)};
    if (random.whole(0, 1) == 1) {
        rings.push_back(randomStar(random, {5, 5}, 0.5, 1.5));
    }
    if (random.whole(0, 1) == 1) {
        rings.push_back(randomStar(random, {12, 4}, 0.7, 1.8));
    }
    return windowOfRings(rings);
}

Window squareWindow(double side) {
    return Window(Box{{0, side}, {0, side}});
}

Window notchedWindow() {
    return windowOfRings(
        {{{0, 0}, {10, 0}, {10, 10}, {7, 10}, {5, 4}, {3, 10}, {0, 10}}, {{1, 1}, {3, 1}, {3, 3}, {1, 3}}});
}

std::vector<Event> uniformEvents(Random& random, const Window& window, Interval period, std::size_t count) {
    const Box& bounds = window.bounds();
    std::vector<Event> events;
    while (events.size() < count) {
        const Point place{random.between(bounds.x.low, bounds.x.high),
                          random.between(bounds.y.low, bounds.y.high)};
        if (window.contains(place)) {
            events.push_back({place, random.between(period.low, period.high)});
        }
    }
    return events;
}

Pattern uniformPattern(Random& random, const Window& window, Interval period, std::size_t count) {
    return {uniformEvents(random, window, period, count), window, period};
}

std::unique_ptr<PatternCache> typedStudy(std::vector<Event> events, const Window& window, Interval period,
                                         std::shared_ptr<const WindowTables> tables) {
    auto table = std::make_shared<Table>();
    table->columns.emplace_back("type");
    for (std::uint32_t row = 0; row < events.size(); ++row) {
        events[row].row = row;
        table->columns[0].append(std::array{"a", "b", "c, or d"}[row % 3]);
        table->lines.push_back(row + 1);
    }
    return std::make_unique<PatternCache>(Pattern(events, window, period), Provenance{table, {}, {}},
                                          std::move(tables));
}

std::vector<double> evenLags(double from, double to, std::size_t count) {
    std::vector<double> lags(count, from);
    for (std::size_t k = 1; k < count; ++k) {
        lags[k] = from + (to - from) * double(k) / double(count - 1);
    }
    return lags;
}

} // namespace stipple::test
