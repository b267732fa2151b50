#pragma once

#include "core/base/event_values.h"
#include "core/methods/intensity/intensity_model.h"
#include "core/methods/intensity/intensity_parameters.h"

#include <memory>

namespace stipple {

/// The intensity that a request asks for, with its settings checked.
class IntensityPlan {
public:
    /// The request must outlive it. Throws SettingError or DataError for a source that cannot be used.
    explicit IntensityPlan(const Request& request);

    const IntensitySource& source() const { return source_; }
    bool isConstant() const { return source_.kind == "constant" || source_.kind == "number"; }
    std::string key() const { return model_->key(); }
    const IntensityModel& model() const { return *model_; }

    /// In order of time. Throws DataError, naming the event, if a value is not above zero.
    std::vector<double> atEvents(Margin margin) const;
    /// 1/λ at the events. The values are cached, so asking again at each step of a slider costs nothing.
    EventValues inversesAt(Margin margin) const;

    /// Adds the settings used, with warnings on the values that atEvents() has given.
    void describe(Outcome& outcome) const;

private:
    [[noreturn]] void refuse(const Event& event, double value) const;
    /// A warning, or nothing.
    std::string judge(const std::vector<double>& values, Margin margin) const;
    std::vector<double> checked(Margin margin) const;

    const Request& request_;
    IntensitySource source_;
    std::unique_ptr<IntensityModel> model_;
    mutable std::vector<std::string> warnings_;
};

EventValues inversesOf(std::vector<double> intensities);

} // namespace stipple
