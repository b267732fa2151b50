#pragma once

#include "core/methods/second_order/sum_plan.h"
#include "core/methods/types/two_types.h"

namespace stipple {

/// The two types of event between which a request counts pairs.
class CrossTypes {
public:
    /// The types, and how the sums in the two directions are combined.
    static std::vector<Parameter> parameters();

    /// The request must outlive it. Throws SettingError or DataError if there are no such types.
    explicit CrossTypes(const Request& request, TwoTypes::Roles roles = TwoTypes::Roles::FromAndTo)
        : request_(request), types_(request, roles) {}

    const TwoTypes& types() const { return types_; }

    /// The sum from one of the two types to the other, with each weighted by its own intensity.
    PairSum sum(const SumPlan& plan, Margin margin, std::size_t from = 0, std::size_t to = 1) const;

    /// Gives a sum its mark. `reversed` is set for the pairs from the second type to the first.
    using Marking = std::function<Weigher(bool reversed)>;
    /// The sum from the first type to the second, or as the settings say its combination with the reverse.
    Grid total(SumPlan& plan, const LagPlan& space, const LagPlan* time, const Marking& marking = {}) const;

    /// The product of the two types' mean intensities.
    double pairIntensity(Margin margin) const;

    /// Adds the settings used, and returns what a departure means.
    std::string describe(Outcome& outcome) const;

private:
    /// 1/λ of the type's own intensity at its events, and 0 at the others.
    EventValues inverseIntensities(const SumPlan& plan, Margin margin, std::size_t which,
                                   bool sameType) const;

    const Request& request_;
    TwoTypes types_;
};

} // namespace stipple
