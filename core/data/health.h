#pragma once

#include "core/base/parameter.h"
#include "core/base/task.h"
#include "core/geometry/pattern.h"

#include <cstdint>

namespace stipple {

/// Input settings that one click applies.
struct Remedy {
    std::string label;
    /// An empty value goes back to the default.
    Settings changes;
};

/// Something about the data that bears on the estimate, and perhaps remedies. None is applied unasked.
struct DataNote {
    std::string text;
    std::vector<Remedy> remedies = {};
    /// Whether the note asks how to read the file. The remedies are then the possible answers, and the first
    /// is the one in use.
    bool isQuestion = false;
};

struct Repeats {
    /// The rows, ascending, that repeat an earlier place and time.
    std::vector<std::uint32_t> duplicates;
    /// How many events repeat an earlier place.
    std::size_t places = 0;
};

Repeats findRepeats(std::vector<Event> events, const Task& task = {});

/// "days", "months", "steps of 0.5" and the like; empty if the times are not rounded.
std::string timeRoundingOf(const Pattern& pattern);

/// Notes on events outside the window or period, duplicates, repeated places and rounded times.
std::vector<DataNote> checkHealth(const Pattern& pattern, std::size_t duplicates, std::size_t repeatedPlaces);

struct Jitter {
    double radius = 0;
    /// Relative to each time.
    Interval shift{0, 0};
    std::uint64_t seed = 0;
    /// Above 0 for places on a sphere.
    double sphereRadius = 0;
};

/// Moves each event uniformly within the jitter. Those in the window and period stay there; others stay put.
void applyJitter(std::span<Event> events, const Jitter& jitter, const Window& window, const Interval& period,
                 const Task& task = {});

} // namespace stipple
