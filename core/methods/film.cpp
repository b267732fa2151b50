#include "core/methods/film.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/intensity/intensity_parameters.h"

namespace stipple {
namespace {

constexpr std::size_t frameCount = 60;

ResultFilm filmOf(std::vector<Interval> steps, const std::function<std::optional<Result>(Interval)>& resultAt,
                  const Task& task) {
    steps.erase(std::ranges::unique(steps).begin(), steps.end());
    std::vector<std::optional<Result>> results(steps.size());
    std::vector<std::exception_ptr> failures(steps.size());
    const auto work = [&](std::size_t k) {
        try {
            results[k] = resultAt(steps[k]);
        } catch (const Error&) {
            failures[k] = std::current_exception();
        }
    };
    forEachInTurn(steps.size(), work, "Making the frames", task);
    task.check();
    if (std::ranges::count(failures, nullptr) == 0) {
        std::rethrow_exception(failures[steps.size() / 2]);
    }
    std::vector<Result*> made;
    for (std::optional<Result>& result : results) {
        if (result) {
            made.push_back(&*result);
        }
    }
    shareScales(made);
    ResultFilm film;
    for (std::size_t k = 0; k < steps.size(); ++k) {
        film.frames.push_back(
            {results[k] ? std::make_shared<const Result>(std::move(*results[k])) : nullptr, steps[k]});
    }
    return film;
}

/// Periods of rounded times hold whole steps, or the rate would flicker from frame to frame.
std::vector<Interval> periodsOf(const Pattern& pattern, double length) {
    const double step = pattern.timeStep();
    const Interval whole = pattern.period();
    length = std::min(step > 0 ? std::max(std::round(length / step), 4.0) * step : length, whole.length());
    std::vector<Interval> periods;
    for (std::size_t k = 0; k < frameCount; ++k) {
        double start = std::lerp(whole.low, whole.high - length, double(k) / (frameCount - 1));
        if (step > 0) {
            start -= std::remainder(start - pattern.events().front().time - step / 2, step);
        }
        periods.push_back({start, start + length});
    }
    return periods;
}

} // namespace

ResultFilm sweepBandwidth(const Request& request, const Result& result, const std::string& bandwidth) {
    const SliderScale& scale = result.scales.at(bandwidth);
    std::vector<Interval> steps;
    for (std::size_t k = 0; k < frameCount; ++k) {
        const double value = scale.snapped(*parseNumber(roundedText(
            scale.range.low * std::pow(scale.range.high / scale.range.low, double(k) / (frameCount - 1)))));
        steps.push_back({value, value});
    }
    const auto resultAt = [&](Interval step) {
        Request own{request.cache, result.settings, Precision::Exact, request.task.quiet(), request.chosen};
        own.settings[bandwidth] = exactText(step.low);
        return estimate(methodNamed(result.statistic), own);
    };
    return filmOf(steps, resultAt, request.task);
}

ResultFilm movePeriod(const Request& request, const Result& result, double length) {
    const PatternCache& cache = request.cache;
    const Method& statistic = methodNamed(result.statistic);
    if (const std::string kind = IntensitySource::in(result.settings).kind;
        kind == "formula" || kind == "raster") {
        throw SettingError("intensity", "A formula or raster is tied to the whole period. To move the "
                                        "period, use a constant or fitted intensity.");
    }
    if (statistic.question == Question::Local || result.axes[0].kind == Axis::Kind::Time) {
        throw SettingError(
            "", statistic.label +
                    " cannot follow a moving period. Choose a statistic of all events and of lags.");
    }
    const std::vector<Interval> periods = periodsOf(cache.pattern(), length);
    const double quarter = periods.front().length() / 4;
    Settings settings = result.settings;
    if (const Axis& lags = result.axes.back(); lags.name == "t" && lags.values.back() > 2 * quarter) {
        settings.erase("t");
    }
    if (statistic.find("t-range") != nullptr &&
        statistic.find("t-range")->numbersIn(settings, 2)[1] > 2 * quarter) {
        settings.erase("t-range");
    }
    if (const auto scale = result.scales.find("time-bandwidth"); scale != result.scales.end()) {
        settings[scale->first] = exactText(std::min(scale->second.used, scale->second.snapped(quarter / 2)));
    }
    const auto resultAt = [&](Interval period) {
        const PatternCache part(cache.pattern().during(period), cache.provenance(), cache.sharedTables());
        return estimate(statistic, {part, settings, Precision::Exact, request.task.quiet()});
    };
    return filmOf(periods, resultAt, request.task);
}

} // namespace stipple
