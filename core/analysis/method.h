#pragma once

#include "core/analysis/result.h"
#include "core/geometry/pattern.h"

namespace stipple {

class CorrectedPairs;
class SampledSums;
class PatternCache;

enum class Precision {
    Exact,
    /// From binned pairs if preparePreviews() has binned them, and otherwise exact.
    Preview,
    /// Only bins the pairs; the values mean nothing. For preparePreviews().
    Binning,
    /// Exact, for a simulated pattern with the settings of a result. Only the layers that tests take count.
    Replicate
};

struct Request {
    const PatternCache& cache;
    Settings settings = {};
    Precision precision = Precision::Exact;
    Task task = {};
    /// The events whose mean a local statistic gives; null for all.
    std::shared_ptr<const Ranks> chosen = {};
    /// If set, it is shown the pairs of each sum in place of their being summed.
    std::function<void(const CorrectedPairs&)> inspect = {};
    /// If set, the sums come from it. For refine().
    SampledSums* sampling = nullptr;
};

/// What a statistic helps to answer.
enum class Question { Clustering, Direction, Separability, Trend, Local, Places, Globe, Test, Fit };

/// One statistic, test or fit, declared once.
struct Method {
    std::string name;
    std::string label;
    Question question;
    std::string help;
    std::vector<Parameter> parameters;
    /// Is given the settings with their defaults.
    std::function<Result(const Request&)> compute;
    Domain domain = Domain::SpaceTime;

    /// Those that can have an effect on this pattern.
    std::vector<Parameter> parametersFor(const Pattern& pattern) const {
        return pattern.hasTimes() ? parameters : timeless(parameters);
    }

    /// Null if there is none of that name.
    const Parameter* find(std::string_view parameter) const;
    /// Whether it is a curve or surface that an envelope can be put round.
    bool takesEnvelope() const { return isOverLags() && question != Question::Local; }
    /// Whether it is a curve or surface at all.
    bool isOverLags() const { return question != Question::Test && question != Question::Fit; }
    /// Whether it smooths over lags with a kernel.
    bool isSmoothed() const { return find("space-kernel") != nullptr || find("time-kernel") != nullptr; }
};

/// In the order of their questions.
const std::vector<Method>& statistics();

/// Those that sum up a pattern in one number, with its permutation distribution as their estimate.
const std::vector<Method>& tests();

/// Those that fit a model, with the curves that they match as their estimate.
const std::vector<Method>& fits();

/// The statistics, tests and fits.
const std::vector<const Method*>& analyses();

/// Its name, such as "clustering", and the question in words.
Choice describe(Question question);

/// One of analyses(). Throws SettingError, which offers the statistics, if there is none of that name.
const Method& methodNamed(std::string_view name);

/// What a pattern opens with.
const Method& firstStatisticFor(const Pattern& pattern);

/// Nothing if the task was stopped. Throws SettingError for a setting that is unknown or cannot be used, and
/// DataError if the pattern or the intensity cannot be.
std::optional<Result> estimate(const Method& statistic, const Request& request);

/// Does the work that lets previews follow a bandwidth's slider over its whole range. Throws Cancelled too.
void preparePreviews(const Method& statistic, const Request& request);

} // namespace stipple
