#include "tests/support/scenarios.h"

#include "core/simulators/random_stream.h"

#include <numbers>

namespace stipple::test {
namespace {

constexpr int scenarioDays = 730;

/// Day 0 is a Friday.
double seasonalDay(RandomStream& random) {
    for (;;) {
        const std::size_t day = random.below(scenarioDays);
        const double weight =
            (1 + 0.4 * std::cos(2 * std::numbers::pi * (double(day) - 15) / 365)) * (day % 7 == 0 ? 1.6 : 1);
        if (random.uniform() * 1.4 * 1.6 < weight) {
            return double(day);
        }
    }
}

struct Settlement {
    Point centre;
    double spread;
    double weight;
};

/// In a square, of which `scattered` is the share that lives outside the settlements.
struct Population {
    double side;
    double scattered;
    std::vector<Settlement> settlements = {};

    Point home(RandomStream& random) const {
        const Box square{{0, side}, {0, side}};
        for (;;) {
            const Settlement& own = settlements[random.below(settlements.size())];
            const Point place = own.centre + own.spread * Point{random.normal(), random.normal()};
            if (random.uniform() < own.weight && square.x.contains(place.x) && square.y.contains(place.y)) {
                return random.uniform() < scattered ? random.within(square) : place;
            }
        }
    }
};

CachePtr scenarioOf(const Population& population, std::size_t count, Followers followers,
                    std::size_t addresses, RandomStream random) {
    std::vector<Point> homes(addresses);
    std::ranges::generate(homes, [&] { return population.home(random); });
    std::vector<Event> events;
    while (events.size() + followers.count < count) {
        const Point place = homes.empty() ? population.home(random) : homes[random.below(homes.size())];
        events.push_back({place, seasonalDay(random), std::uint32_t(events.size())});
    }
    for (const std::size_t leaders = events.size(); events.size() < count;) {
        const Event leader = events[random.below(leaders)];
        const double time = leader.time + (followers.days > 0 ? 1 + double(random.below(followers.days)) : 0);
        if (time < scenarioDays) {
            events.push_back(
                {leader.place + PlaneOffset{PlaneOffset::Law::Uniform, followers.distance}.draw(random), time,
                 std::uint32_t(events.size())});
        }
    }
    const Interval across{-followers.distance, population.side + followers.distance};
    return std::make_shared<const PatternCache>(
        Pattern(events, Window(Box{across, across}), {0, scenarioDays}, {"km", "days"}));
}

} // namespace

CachePtr townCases(std::uint64_t seed, std::size_t count, Followers followers, std::size_t addresses) {
    RandomStream random(seed);
    Population country{300, 0.15};
    for (int rank = 1; rank <= 30; ++rank) {
        country.settlements.push_back(
            {random.within(Box{{20, 280}, {20, 280}}), 6 / std::sqrt(rank), 1.0 / rank});
    }
    return scenarioOf(country, count, followers, addresses, random);
}

CachePtr cityCrimes(std::uint64_t seed, std::size_t count, Followers followers) {
    RandomStream random(seed);
    Population city{20, 0.4};
    while (city.settlements.size() < 25) {
        city.settlements.push_back(
            {random.within(Box{{2, 18}, {2, 18}}), random.within(Interval{0.4, 1.2}), 1});
    }
    return scenarioOf(city, count, followers, 0, random);
}

QByteArray datedCsv(const Pattern& pattern) {
    QByteArray csv = "x,y,date\n";
    for (const Event& event : pattern.events()) {
        csv += QByteArray::number(event.place.x, 'f', 6) + "," + QByteArray::number(event.place.y, 'f', 6) +
               "," + isoText(*stampOf({2021, 1, 1}) + event.time * secondsPerDay).c_str() + "\n";
    }
    return csv;
}

} // namespace stipple::test
