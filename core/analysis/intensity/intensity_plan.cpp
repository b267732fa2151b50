#include "core/analysis/intensity/intensity_plan.h"

#include "core/analysis/intensity/fitted_intensity.h"
#include "core/analysis/intensity/given_intensity.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {

IntensityPlan::IntensityPlan(const Request& request)
    : request_(request),
      source_(IntensitySource::of(intensityParameters().source.valueIn(request.settings))) {
    const auto& [kind, detail] = source_;
    if (kind == "constant" && detail.empty()) {
        model_ = constantIntensity(request, evenIntensity(request.study.pattern()));
    } else if (kind == "kernel" && detail.empty()) {
        model_ = fittedIntensity(request);
    } else if (kind == "number" && Interval{1e-100, 1e100}.contains(parseNumber(detail).value_or(0))) {
        model_ = constantIntensity(request, *parseNumber(detail));
    } else if (kind == "column" && !detail.empty()) {
        model_ = columnIntensity(request, detail);
    } else if (kind == "formula" && !detail.empty()) {
        model_ = formulaIntensity(request, detail);
    } else if (kind == "raster" && !detail.empty()) {
        model_ = rasterIntensity(request, detail);
    } else {
        throw SettingError("intensity", inQuotes(settingOf(request.settings, "intensity")) +
                                            " cannot be an intensity. Give constant, a number above zero, "
                                            "kernel, column:NAME, formula:EXPR or raster:FILE.");
    }
}

std::vector<double> IntensityPlan::atEvents(Margin margin) const {
    if (source_.kind == "constant") {
        return model_->atEvents(
            margin); // it fits the events by its definition, and sliders come here at each step
    }
    const auto checked = [&](Margin kept) {
        std::vector<double> values =
            isConstant() ? model_->atEvents(kept)
                         : *request_.study.memo().get(key() + " margin " + std::to_string(int(kept)),
                                                      [&] { return model_->atEvents(kept); });
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (!Interval{1e-150, 1e150}.contains(values[k])) {
                refuse(request_.study.pattern().events()[k], values[k]);
            }
        }
        return values;
    };
    if (margin != Margin::Neither && (source_.kind == "formula" || source_.kind == "raster")) {
        checked(Margin::Neither); // a margin can be positive where the intensity is not
    }
    std::vector<double> values = checked(margin);
    judge(values, margin);
    return values;
}

void IntensityPlan::refuse(const Event& event, double value) const {
    std::string cure = "Correct the " + source_.kind + ".";
    if (source_.kind == "kernel") {
        cure = "No other event is within the kernel's reach: smooth more widely, or let each event add to "
               "its own intensity.";
    } else if (source_.kind == "raster") {
        cure = "Check that the raster covers the window, in the events' coordinates.";
    }
    throw DataError("The intensity at " + request_.study.nameOf(event) + " is " +
                        (std::isnan(value)   ? "not a number"
                         : std::isinf(value) ? "infinite"
                                             : roundedText(value)) +
                        (value > 0 ? ", which is too extreme to weight by. "
                                   : ", but must be above zero at every event. ") +
                        cure,
                    "intensity");
}

/// Σ 1/λ should come near the volume, area or duration, and no one event should make up much of it.
void IntensityPlan::judge(const std::vector<double>& values, Margin margin) const {
    const Pattern& pattern = request_.study.pattern();
    double sum = 0;
    for (const double value : values) {
        sum += 1 / value;
    }
    const auto least = std::ranges::min_element(values);
    const double ratio = sum / (margin == Margin::Time ? 1 : pattern.window().area()) /
                         (margin == Margin::Space ? 1 : pattern.period().length());
    if (1 / *least > sum * std::max(0.15, 10 / double(values.size()))) {
        warnings_.push_back("The intensity at " +
                            request_.study.nameOf(pattern.events()[least - values.begin()]) +
                            " is so low that this one event has much of all the weight. A smoother intensity "
                            "gives a steadier estimate.");
    } else if (source_.kind != "kernel" && !Interval{1.0 / 3, 3}.contains(ratio)) {
        warnings_.push_back(
            "The intensity is about " + roundedText(1 / ratio, 2) +
            " times what the number of events suggests. It should count events per unit of area and time" +
            (isConstant() ? "." : "; if it is only a shape, scale it to the number of events."));
    }
}

void IntensityPlan::describe(Result& result) const {
    model_->describe(result, false);
    for (const std::string& warning : warnings_) {
        result.warn(warning);
    }
}

} // namespace stipple
