#pragma once

#include "core/analysis/result.h"
#include "core/base/task.h"

namespace stipple {

class Study;

enum class Precision {
    Exact,
    /// From binned pairs if preparePreviews() has binned them, and otherwise exact.
    Preview
};

struct Request {
    const Study& study;
    Settings settings = {};
    Precision precision = Precision::Exact;
    Task task = {};
};

/// One statistic, declared once.
struct Statistic {
    std::string name;
    std::string label;
    std::string help;
    std::vector<Parameter> parameters;
    std::function<Result(const Request&)> compute;
    /// Does the work that lets previews follow a slider over its whole range.
    std::function<void(const Request&)> preparePreviews;

    /// Null if there is none of that name.
    const Parameter* find(std::string_view parameter) const;
};

const std::vector<Statistic>& statistics();

/// Throws SettingError if there is none of that name.
const Statistic& statisticNamed(std::string_view name);

/// Nothing if the task was stopped. Throws SettingError for a setting that is unknown or cannot be used.
std::optional<Result> estimate(const Statistic& statistic, const Request& request);

} // namespace stipple
