#pragma once

#include "core/methods/second_order/sum_plan.h"

namespace stipple {

/// The two types of event between which a request counts pairs.
class CrossTypes {
public:
    static std::vector<Parameter> parameters();

    /// The request must outlive it. Throws SettingError or DataError if there are no such types.
    explicit CrossTypes(const Request& request);

    /// From the first type to the second, each weighted by its own intensity.
    PairSum sum(const SumPlan& plan, Margin margin) const;
    /// Adds the settings used, and returns what a departure means.
    std::string describe(Outcome& outcome) const;

private:
    const Request& request_;
    std::size_t column_;
    std::vector<std::string> offered_;
    std::vector<std::string> types_;
};

} // namespace stipple
