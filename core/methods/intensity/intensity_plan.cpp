#include "core/methods/intensity/intensity_plan.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/intensity/fitted_intensity.h"
#include "core/methods/intensity/given_intensity.h"

namespace stipple {

IntensityPlan::IntensityPlan(const Request& request)
    : request_(request),
      source_(IntensitySource::of(intensityParameters().source.valueIn(request.settings))) {
    const auto& [kind, detail] = source_;
    if (request.cache.pattern().isOnSphere() && (kind == "population" || kind == "fit")) {
        throw SettingError(
            "intensity", "An intensity from a " + kind +
                             " needs a flat map. On the globe, use kernel, a column, a formula or a raster.");
    }
    if (kind == "constant" && detail.empty()) {
        model_ = constantIntensity(request, evenIntensity(request.cache.pattern()));
    } else if (kind == "kernel" && detail.empty()) {
        model_ = fittedIntensity(request);
    } else if (kind == "population" && detail.empty()) {
        model_ = populationIntensity(request);
    } else if (kind == "fit" && !detail.empty()) {
        model_ = intensityOfFit(request, detail);
    } else if (kind == "number" && Interval{1e-100, 1e100}.contains(parseNumber(detail).value_or(0))) {
        model_ = constantIntensity(request, *parseNumber(detail));
    } else if (kind == "column" && !detail.empty()) {
        model_ = columnIntensity(request, detail);
    } else if (kind == "formula" && !detail.empty()) {
        model_ = formulaIntensity(request, detail);
    } else if (kind == "raster" && !detail.empty()) {
        model_ = rasterIntensity(request, detail);
    } else {
        throw SettingError("intensity",
                           inQuotes(settingOf(request.settings, "intensity")) + " cannot be an intensity." +
                               suggestionFor(settingOf(request.settings, "intensity"),
                                             {"constant", "kernel", "population"}) +
                               " Give constant, a number above zero, "
                               "kernel, population, column:NAME, formula:EXPR, raster:FILE or fit:FILE.");
    }
}

EventValues inversesOf(std::vector<double> intensities) {
    std::ranges::for_each(intensities, [](double& value) { value = 1 / value; });
    return EventValues(std::move(intensities));
}

std::vector<double> IntensityPlan::checked(Margin margin) const {
    if (margin != Margin::Neither && (source_.kind == "formula" || source_.kind == "raster")) {
        checked(Margin::Neither); // a margin can be positive where the intensity is not
    }
    std::vector<double> values =
        isConstant() ? model_->atEvents(margin)
                     : *request_.cache.eventMemo().get(key() + " margin " + std::to_string(int(margin)),
                                                       [&] { return model_->atEvents(margin); });
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (!Interval{1e-150, 1e150}.contains(values[k])) {
            refuse(request_.cache.pattern().events()[k], values[k]);
        }
    }
    return values;
}

std::vector<double> IntensityPlan::atEvents(Margin margin) const {
    if (source_.kind == "constant") { // it fits the events by its definition
        return model_->atEvents(margin);
    }
    std::vector<double> values = checked(margin);
    warnings_.push_back(judge(values, margin));
    return values;
}

EventValues IntensityPlan::inversesAt(Margin margin) const {
    if (source_.kind == "constant") {
        const std::span<const Event> any = request_.cache.pattern().events().first(1);
        return inversesOf(margin == Margin::Neither ? model_->at(any)
                          : margin == Margin::Space ? model_->inSpace(placesOf(any))
                                                    : model_->inTime(timesOf(any)));
    }
    const auto judged =
        request_.cache.eventMemo().get(key() + " inverses " + std::to_string(int(margin)), [&] {
            std::vector<double> values = checked(margin);
            const std::string warning = judge(values, margin);
            return std::pair(inversesOf(std::move(values)), warning);
        });
    warnings_.push_back(judged->second);
    return judged->first;
}

void IntensityPlan::refuse(const Event& event, double value) const {
    std::string cure = "Correct the " + source_.kind + ".";
    if (source_.kind == "kernel") {
        cure = "No other event is within the kernel's reach: smooth more widely, or let each event add to "
               "its own intensity.";
    } else if (source_.kind == "fit") {
        cure = "A covariate of the fit has no value there. Fill the gap, or leave the event out.";
    } else if (source_.kind == "population") {
        cure = "The population has nobody there. Correct it, or leave the event out.";
    } else if (source_.kind == "raster") {
        cure = "Check that the raster covers the study area, in the events' coordinates.";
    }
    throw DataError("The intensity at " + request_.cache.nameOf(event) + " is " +
                        (std::isnan(value)   ? "not a number"
                         : std::isinf(value) ? "infinite"
                                             : roundedText(value)) +
                        (value > 0 ? ", which is too extreme to weight by. "
                                   : ", but must be above zero at every event. ") +
                        cure,
                    "intensity");
}

/// Σ 1/λ should come near the volume, area or duration, and no one event should make up much of it.
std::string IntensityPlan::judge(const std::vector<double>& values, Margin margin) const {
    const Pattern& pattern = request_.cache.pattern();
    double sum = 0;
    for (const double value : values) {
        sum += 1 / value;
    }
    const auto least = std::ranges::min_element(values);
    const double ratio = sum / (margin == Margin::Time ? 1 : pattern.area()) /
                         (margin == Margin::Space ? 1 : pattern.period().length());
    if (1 / *least > sum * std::max(0.15, 10 / double(values.size()))) {
        return "The intensity at " + request_.cache.nameOf(pattern.events()[least - values.begin()]) +
               " is so low that this one event has much of all the weight. A smoother intensity "
               "gives a steadier estimate.";
    }
    if (source_.kind != "kernel" && source_.kind != "fit" && !Interval{1.0 / 3, 3}.contains(ratio)) {
        return "The intensity is about " + roundedText(1 / ratio, 2) +
               " times what the number of events suggests. It should count events per unit of area and time" +
               (isConstant() ? "." : "; if it is only a shape, scale it to the number of events.");
    }
    return {};
}

void IntensityPlan::describe(Outcome& outcome) const {
    model_->describe(outcome, false);
    for (const std::string& warning : warnings_) {
        if (!warning.empty()) {
            outcome.warn(warning);
        }
    }
}

} // namespace stipple
