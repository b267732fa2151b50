// Jacquez's test: the ordered pairs (i, j) in which j is among the k nearest to i both in space and in time.
// Events that tie for the last places share them equally, so the order of the rows does not matter.

#include "core/analysis/monte_carlo.h"
#include "core/analysis/spoken.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/geometry/boost_shapes.h"
#include "core/inference/permutation.h"
#include "core/methods/interaction/shuffle_test.h"

#include <boost/geometry/index/rtree.hpp>
#include <numeric>

namespace stipple {
namespace {

const Parameter& neighboursParameter() {
    static const Parameter declared{.name = "neighbours",
                                    .label = "Nearest neighbours k",
                                    .kind = Parameter::Kind::Number,
                                    .help = "How many of the nearest events count as near, in space and in "
                                            "time alike. Choose it before you see the p-value.",
                                    .fallback = "3",
                                    .range = {1, 1000}};
    return declared;
}

/// The events at one place. Grouping them avoids a quadratic cost when many events share an address.
struct Address {
    struct Neighbour {
        std::uint32_t address;
        /// The weight with which each event there counts as one of the k nearest.
        double share;
    };

    Point place;
    /// Each event of the pattern has a slot, and these are the address's own.
    std::uint32_t firstSlot;
    std::uint32_t count;
    std::vector<Neighbour> neighbours = {};
};

std::vector<Address> addressesOf(std::span<const Event> events) {
    std::vector<Point> places = placesOf(events);
    std::ranges::sort(places, {}, [](Point place) { return std::pair(place.x, place.y); });
    std::vector<Address> addresses;
    for (std::uint32_t slot = 0; slot < places.size(); ++slot) {
        if (addresses.empty() || addresses.back().place != places[slot]) {
            addresses.push_back({places[slot], slot, 0});
        }
        ++addresses.back().count;
    }
    return addresses;
}

/// `near` has the distances and numbers of all addresses that may hold one of the k nearest, in ascending
/// order.
std::vector<Address::Neighbour> nearestAmong(std::span<const std::pair<double, std::uint32_t>> near,
                                             const std::vector<Address>& addresses, std::size_t own, double k,
                                             double rounding) {
    std::vector<Address::Neighbour> neighbours;
    for (std::size_t first = 0, end = 0; first < near.size() && k > 0; first = end) {
        double tied = 0;
        for (; end < near.size() && near[end].first <= near[first].first + rounding; ++end) {
            tied += addresses[near[end].second].count - (near[end].second == own ? 1 : 0);
        }
        for (std::size_t at = first; at < end && tied > 0; ++at) {
            neighbours.push_back({near[at].second, std::min(k / tied, 1.0)});
        }
        k -= tied;
    }
    return neighbours;
}

void findNeighbours(std::vector<Address>& addresses, std::size_t k, double rounding, const Task& task) {
    using Entry = std::pair<Point, std::uint32_t>;
    std::vector<Entry> entries;
    std::ranges::for_each(
        addresses, [&](const Address& address) { entries.emplace_back(address.place, entries.size()); });
    const bg::index::rtree<Entry, bg::index::linear<16>> tree(entries);
    for (std::size_t own = 0; own < addresses.size(); ++own) {
        task.checkAt(own * 256);
        const Point place = addresses[own].place;
        const auto distanceTo = [&](const Entry& other) {
            return std::hypot(other.first.x - place.x, other.first.y - place.y);
        };
        std::vector<Entry> found;
        tree.query(bg::index::nearest(place, unsigned(k + 1)), std::back_inserter(found));
        // Addresses that tie with the farthest of them count as well.
        const double reach = distanceTo(std::ranges::max(found, {}, distanceTo)) + 2 * rounding;
        found.clear();
        tree.query(
            bg::index::intersects(bg::model::box(place - Point{reach, reach}, place + Point{reach, reach})),
            std::back_inserter(found));
        std::vector<std::pair<double, std::uint32_t>> near;
        std::ranges::transform(found, std::back_inserter(near), [&](const Entry& other) {
            return std::pair(distanceTo(other), other.second);
        });
        std::ranges::sort(near);
        addresses[own].neighbours = nearestAmong(near, addresses, own, double(k), rounding);
    }
}

/// An event's k nearest in time, as runs of ranks that include its own.
struct NearInTime {
    struct Run {
        std::uint32_t begin;
        std::uint32_t end;
    };

    Run sure;
    /// With those that tie for the last places too, which each count for `share`.
    Run possible;
    double share;
};

NearInTime nearInTime(const std::vector<double>& times, std::size_t own, std::size_t k, double rounding) {
    std::size_t low = own;
    std::size_t high = own;
    while (high - low < k) {
        const bool earlier = high + 1 == times.size() ||
                             (low > 0 && times[own] - times[low - 1] < times[high + 1] - times[own]);
        earlier ? --low : ++high;
    }
    const double last = std::max(times[own] - times[low], times[high] - times[own]);
    const auto within = [&](double lag) {
        return NearInTime::Run{
            std::uint32_t(std::ranges::lower_bound(times, times[own] - lag) - times.begin()),
            std::uint32_t(std::ranges::upper_bound(times, times[own] + lag) - times.begin())};
    };
    const NearInTime::Run sure = last > rounding
                                     ? within(last - rounding)
                                     : NearInTime::Run{std::uint32_t(own), std::uint32_t(own + 1)};
    const NearInTime::Run possible = within(last + rounding);
    const double others = sure.end - sure.begin - 1;
    return {sure, possible, (double(k) - others) / (possible.end - possible.begin - 1 - others)};
}

/// `ranks` has, for each slot, the rank of the time that it holds.
double pairsNearInBoth(const std::vector<Address>& addresses, const std::vector<NearInTime>& inTime,
                       Ranks ranks) {
    const auto ranksAt = [&](const Address& address) {
        return std::span(ranks).subspan(address.firstSlot, address.count);
    };
    std::ranges::for_each(addresses, [&](const Address& address) { std::ranges::sort(ranksAt(address)); });
    double sum = 0;
    for (const Address& address : addresses) {
        for (const Address::Neighbour& neighbour : address.neighbours) {
            const Address& other = addresses[neighbour.address];
            const auto countIn = [&](NearInTime::Run run) {
                return double(std::ranges::lower_bound(ranksAt(other), run.end) -
                              std::ranges::lower_bound(ranksAt(other), run.begin));
            };
            for (const std::uint32_t rank : ranksAt(address)) {
                const NearInTime& near = inTime[rank];
                const double sure = countIn(near.sure);
                sum += neighbour.share *
                       (sure - (&other == &address ? 1 : 0) + near.share * (countIn(near.possible) - sure));
            }
        }
    }
    return sum;
}

Outcome jacquez(const Request& request) {
    const Pattern& pattern = request.cache.pattern();
    const std::span<const Event> events = pattern.events();
    const std::size_t k = neighboursParameter().countIn(request.settings);
    if (k + 1 >= events.size()) {
        throw SettingError(neighboursParameter().name,
                           "With " + countText(events.size(), "event") + ", the " + std::to_string(k) +
                               " nearest are all the others. Give fewer neighbours, or use more events.");
    }
    std::vector<Address> addresses = addressesOf(events);
    findNeighbours(addresses, k, pattern.distanceRounding(), request.task);
    const std::vector<double> times = timesOf(events);
    std::vector<NearInTime> inTime(times.size());
    for (std::size_t rank = 0; rank < times.size(); ++rank) {
        inTime[rank] = nearInTime(times, rank, k, pattern.timeRounding());
    }

    Ranks observed(events.size());
    std::iota(observed.begin(), observed.end(), 0);
    std::ranges::sort(observed, {}, [&](std::uint32_t rank) {
        return std::pair(events[rank].place.x, events[rank].place.y);
    });
    std::vector<double> counts(shufflesParameter().countIn(request.settings) + 1);
    counts.front() = pairsNearInBoth(addresses, inTime, observed);
    const RandomStream random = testStream(request.settings);
    const auto shuffle = [&](std::size_t number) {
        counts[number + 1] =
            pairsNearInBoth(addresses, inTime, randomOrder(events.size(), random.branch(number)));
    };
    forEachInTurn(counts.size() - 1, shuffle, "Shuffling the times", request.task);

    const double expected = double(k * k) * double(events.size()) / double(events.size() - 1);
    Outcome outcome = withShuffles(
        {.parts = {}, .furtherFigures = {{"expected", expected}}}, "Pairs near in both", counts,
        "In " + roundedText(counts.front(), 4) + " cases an event is among the " + std::to_string(k) +
            " nearest to another in both space and time, where " + roundedText(expected) + " are expected.");
    outcome.gist.effect = timesText(counts.front() / expected) + " expected";
    outcome.gist.scale = "among the " + std::to_string(k) + " nearest";
    return outcome;
}

} // namespace

const std::vector<Method>& jacquezTest() {
    static const std::vector<Method> declared{shuffleTest(
        {.name = "jacquez",
         .label = "Jacquez's test",
         .heading = headings::test,
         .help = "Whether an event's nearest neighbours in space tend to be its nearest in time too.",
         .parameters = {neighboursParameter()},
         .compute = jacquez,
         .manual = "docs/tests.md#jacquezs-test",
         .references = {"Jacquez (1996). A k nearest neighbour test for space-time interaction. Statistics "
                        "in Medicine 15, 1935–1949."}})};
    return declared;
}

} // namespace stipple
