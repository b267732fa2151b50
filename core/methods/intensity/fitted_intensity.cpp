#include "core/methods/intensity/fitted_intensity.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/estimators/harmonic_regression.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/intensity/smoothed_factor.h"

namespace stipple {
namespace {

HarmonicModel harmonicModelIn(const Request& request) {
    const IntensityParameters& parameters = intensityParameters();
    const Settings& settings = request.settings;
    const Pattern& pattern = request.cache.pattern();
    const std::optional<double> unit = secondsPer(pattern.units().time);
    const double length = pattern.period().length();
    HarmonicModel model{unit && length * *unit > 0.98 * secondsPerYear ? secondsPerYear / *unit : length};
    if (!parameters.cycle.valueIn(settings).empty()) {
        model.cycle = parameters.cycle.numberIn(settings);
    }
    model.harmonics = int(parameters.harmonics.countIn(settings));
    if (model.harmonics > 0 && model.cycle <= 2 * model.harmonics * pattern.timeStep()) {
        throw SettingError(
            parameters.harmonics.name,
            "Times are rounded to steps of " + quantityText(pattern.timeStep(), pattern.units().time) +
                ", too coarse for so many harmonics of a cycle of " +
                quantityText(model.cycle, pattern.units().time) + ". Use fewer, or a longer cycle.");
    }
    model.trend = parameters.trend.choiceIn(settings) == "yes";
    if (parameters.weekdays.choiceIn(settings) == "yes") {
        model.day = secondsPerDay / unit.value_or(secondsPerDay);
        if (pattern.timeStep() > 1.01 * model.day || length < 7 * model.day) {
            throw SettingError(
                parameters.weekdays.name,
                "These times do not tell all days of the week apart. Leave the day of the week out.");
        }
    }
    return model;
}

class FittedIntensity : public IntensityModel {
public:
    explicit FittedIntensity(const Request& request)
        : request_(request), space_(request, SmoothedFactor::Variable::Place) {
        const std::string model = intensityParameters().timeModel.choiceIn(request.settings);
        if (model == "harmonic") {
            harmonic_ = harmonicModelIn(request);
        } else {
            time_.emplace(request, model == "kernel" ? SmoothedFactor::Variable::Time
                                                     : SmoothedFactor::Variable::LogTime);
        }
    }

    std::string key() const override { return space_.key() + " " + timeKey(); }

    std::vector<double> atEvents(Margin margin) const override {
        if (margin == Margin::Time) {
            return time_ ? time_->atEvents() : inTime(timesOf(events()));
        }
        return margin == Margin::Space ? space_.atEvents()
                                       : product(space_.atEvents(), atEvents(Margin::Time));
    }

    std::vector<double> at(std::span<const Event> sites) const override {
        return product(inSpace(placesOf(sites)), inTime(timesOf(sites)));
    }

    std::vector<double> inSpace(std::span<const Point> places) const override { return space_.at(places); }

    std::vector<double> inTime(std::span<const double> times) const override {
        if (time_) {
            return time_->at(times);
        }
        const auto fit = request_.cache.memo().get(timeKey(), [&] { return regression(); });
        std::vector<double> values(times.size());
        std::ranges::transform(times, values.begin(), std::cref(*fit));
        return values;
    }

    double leastOver(std::span<const Point> places, std::span<const double> times) const override {
        return rangeOf(inSpace(places)).low * rangeOf(inTime(times)).low / double(events().size());
    }

    std::vector<Event> drawn(std::size_t count, RandomStream random) const override {
        std::vector<Event> events(space_.canDraw() && time_ && time_->canDraw() ? count : 0);
        std::ranges::generate(events, [&] {
            return Event{space_.drawPlace(random), time_->drawTime(random)};
        });
        return events;
    }

    void describe(Outcome& outcome, bool allMarks) const override {
        space_.describe(outcome, allMarks);
        if (time_) {
            time_->describe(outcome, allMarks);
        } else {
            outcome.settings[intensityParameters().cycle.name] = exactText(harmonic_.cycle);
        }
    }

private:
    std::span<const Event> events() const { return request_.cache.pattern().events(); }

    std::vector<double> product(std::vector<double> values, const std::vector<double>& rates) const {
        std::ranges::transform(values, rates, values.begin(),
                               [&](double a, double b) { return a * b / double(events().size()); });
        return values;
    }

    HarmonicRegression regression() const {
        std::vector<double> times = timesOf(events());
        Interval period = request_.cache.pattern().period();
        // A date stands for its whole day, even where the period ends as that day begins.
        if (const double day = harmonic_.day; day > 0 && request_.cache.pattern().timeStep() > 0.99 * day) {
            std::ranges::for_each(times,
                                  [&](double& time) { time = (std::floor(time / day + 1e-6) + 0.5) * day; });
            period.include(times.front() - day / 2);
            period.include(times.back() + day / 2);
        }
        return {times, period, harmonic_, request_.task};
    }

    std::string timeKey() const {
        return time_ ? time_->key()
                     : joined({"harmonic", exactText(harmonic_.cycle), exactText(harmonic_.harmonics),
                               exactText(harmonic_.day), harmonic_.trend ? "trend" : ""},
                              " ");
    }

    const Request& request_;
    SmoothedFactor space_;
    /// Without it, the factor in time is the harmonic regression.
    std::optional<SmoothedFactor> time_;
    HarmonicModel harmonic_;
};

} // namespace

std::unique_ptr<IntensityModel> fittedIntensity(const Request& request) {
    return std::make_unique<FittedIntensity>(request);
}

} // namespace stipple
