#pragma once

#include "core/geometry/pattern.h"
#include "core/simulators/random_stream.h"

#include <array>

namespace stipple {

/// Where and when a model is simulated, and with which random numbers.
struct Stage {
    const Window& window;
    Interval period;
    RandomStream random;
    Task task = {};

    bool contains(const Event& event) const {
        return period.contains(event.time) && window.contains(event.place);
    }
};

/// Values on equal cells over a window's bounds and a period.
struct Lattice {
    /// Along x, y and time.
    std::array<std::size_t, 3> cells{};
    /// Time changes slowest and y fastest.
    std::vector<double> values = {};

    double at(std::size_t i, std::size_t j, std::size_t k) const {
        return values[(k * cells[0] + i) * cells[1] + j];
    }
};

/// A simulated pattern, with what gave rise to it.
struct Realisation {
    /// In a model with parents, an event's row is the number of its parent.
    std::vector<Event> events;
    /// One that stands for all times has NaN as its time.
    std::vector<Event> parents = {};
    /// The Gaussian field, if there is one.
    Lattice field = {};
    std::vector<std::string> warnings = {};

    /// For models in which events give rise to each other, there is one of these for each row. Each event
    /// then has an entry among the parents, and a founder is its own parent.
    struct Lineage {
        std::uint32_t founder;
        double magnitude = 0;
    };
    std::vector<Lineage> lineage = {};
    bool hasMagnitudes = false;
    /// For each event, from 0; empty if there is only one type.
    std::vector<std::uint8_t> types = {};
};

inline constexpr double mostSimulatedEvents = 2e7;

/// Throws SettingError for `setting` if more events are expected than can be kept, or more candidates than
/// can be tried.
void requireFeasible(double events, double candidates, const std::string& setting);

/// Counts the steps of a search that might never end.
class Patience {
public:
    /// Allows enough steps for a second or so, and for a difficult search for each of this many events.
    Patience(double events, const Task& task) : left_(1e8 + 500 * events), task_(task) {}

    /// Returns whether any steps are left.
    bool spend(double steps = 1) {
        task_.check();
        return (left_ -= steps) > 0;
    }

private:
    double left_;
    const Task& task_;
};

} // namespace stipple
