#pragma once

#include "core/analysis/method.h"
#include "core/geometry/pattern.h"
#include "core/methods/models/saved_model.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// The choice of null that keeps the places and the times as they are.
inline constexpr const char* shuffledTimes = "permute-times";

/// The null that keeps the places and times, and shuffles two types among their events.
inline constexpr const char* randomLabels = "random-labels";

/// "null", with the question that each choice asks as its label.
const Parameter& nullParameter();
/// The choices of null for which the pattern and the statistic have what is needed.
std::vector<Choice> nullsFor(const PatternCache& cache, const Method& statistic);

/// "null" with only the choices under which each event has a counterpart, as a local test needs.
Parameter nullOfEventsParameter();
/// "duration", for the fitted model.
const Parameter& nullDurationParameter();

/// A hypothesis about a pattern, from which others like it can be drawn.
struct NullModel {
    /// Such as "uniform events".
    std::string description;
    /// What to bear in mind about the error rate; empty if it is exact.
    std::string caution = {};
    /// Draws events in the pattern's window and period, with times rounded as the pattern's are and with its
    /// rows. Any thread may call it.
    std::function<std::vector<Event>(RandomStream, const Task&)> draw = {};
    /// Set if patterns come from one of models().
    std::optional<SavedModel> model = {};
    std::vector<std::string> warnings = {};
    /// Whether its patterns are permutations of the data's own places and times.
    bool shuffles = false;
    /// Whether it permutes them as withTimesShuffled() does.
    bool shufflesTimes = false;
    /// What a test against it answers.
    std::string question = {};
    /// Whether its events come with the data's rows that give them their own types.
    bool givesRows = false;
    /// Its trend was smoothed from the events, so a test depends on how widely.
    bool smoothed = false;
};

/// Makes the null for the outcome that a statistic's `settings` gave. The outcome gains the null's warnings,
/// and the settings of any fitted intensity that only the null uses. Throws SettingError or DataError if the
/// null cannot be used with these settings.
NullModel makeNull(const std::shared_ptr<const PatternCache>& cache, const Settings& settings,
                   const Comparison& comparison, const Task& task, Outcome& outcome);

} // namespace stipple
