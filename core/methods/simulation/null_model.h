#pragma once

#include "core/analysis/method.h"
#include "core/geometry/pattern.h"
#include "core/methods/models/saved_model.h"
#include "core/simulators/random_stream.h"

namespace stipple {

/// What a result is to be compared with, and how.
struct Comparison {
    /// Of envelopeParameters().
    Settings settings = {};
    /// For the null "model", in place of a file.
    std::optional<SavedModel> model = {};

    bool operator==(const Comparison&) const = default;
};

/// "null", with the question that each choice asks as its label.
const Parameter& nullParameter();
/// Whether the pattern has what that choice needs.
bool isNullFor(std::string_view null, const Pattern& pattern);
/// "duration", for the fitted model.
const Parameter& nullDurationParameter();

/// A hypothesis about a pattern, from which others like it can be drawn.
struct NullModel {
    /// Such as "uniform events".
    std::string description;
    /// What to bear in mind about the error rate; empty if it is exact.
    std::string caution = {};
    /// In the pattern's window and period, with times rounded as its own and with its rows. Any thread may
    /// call it.
    std::function<std::vector<Event>(RandomStream, const Task&)> draw = {};
    /// Set if patterns come from one of models().
    std::optional<SavedModel> model = {};
    std::vector<std::string> warnings = {};
};

/// For the result that a statistic's `settings` gave. That gains the null's warnings, and the settings of a
/// fitted intensity that only the null uses. Throws SettingError or DataError if the null cannot be used with
/// them.
NullModel makeNull(const std::shared_ptr<const PatternCache>& cache, const Settings& settings,
                   const Comparison& comparison, const Task& task, Result& result);

} // namespace stipple
