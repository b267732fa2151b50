#include "core/analysis/pinned_layers.h"

#include <algorithm>

namespace stipple {
namespace {

/// A position between two values of an axis, or on one.
struct Bracket {
    std::size_t below = 0;
    double share = 0;

    template <class Value>
    double interpolate(const Value& at) const {
        if (std::isnan(share)) {
            return undefined;
        }
        return share == 0 ? at(below) : std::lerp(at(below), at(below + 1), share);
    }
};

Bracket bracketOf(const std::vector<double>& values, double value) {
    const double slack = 1e-9 * (values.size() > 1 ? values.back() - values.front() : std::abs(value));
    const auto above = std::size_t(std::ranges::lower_bound(values, value - slack) - values.begin());
    if (above < values.size() && values[above] <= value + slack) {
        return {above, 0};
    }
    if (above == 0 || above == values.size()) {
        return {0, undefined};
    }
    return {above - 1, Interval{values[above - 1], values[above]}.share(value)};
}

} // namespace

std::string whyIncomparable(const Tabulation& shown, const Tabulation& pinned, std::string_view layer) {
    const auto sameAxis = [](const Axis& a, const Axis& b) {
        return a.name == b.name && a.kind == b.kind && a.unit == b.unit;
    };
    if (!std::ranges::equal(shown.axes, pinned.axes, sameAxis)) {
        return "The pinned result has other axes or units.";
    }
    const Layer* own = shown.find(layer);
    const Layer* other = pinned.find(layer);
    if (!own || !other || own->unit != other->unit) {
        return "The pinned result does not have this quantity.";
    }
    if (shown.axes[0].kind == Axis::Kind::Angle && shown.axes[0].values != pinned.axes[0].values) {
        return "The pinned result has other sectors.";
    }
    return {};
}

Tabulation comparedWith(Tabulation shown, const Tabulation& pinned, std::string_view layer) {
    const Layer own = *shown.find(layer);
    const Grid& other = pinned.find(layer)->values;
    Grid values = own.values;
    Grid difference = own.values;
    for (std::size_t i = 0; i < values.rows(); ++i) {
        const Bracket row = bracketOf(pinned.axes[0].values, shown.axes[0].values[i]);
        for (std::size_t j = 0; j < values.columns(); ++j) {
            const Bracket column =
                shown.axes.size() > 1 ? bracketOf(pinned.axes[1].values, shown.axes[1].values[j]) : Bracket{};
            values(i, j) = row.interpolate([&](std::size_t a) {
                return column.interpolate([&](std::size_t b) { return other(a, b); });
            });
            difference(i, j) -= values(i, j);
        }
    }
    shown.layers.push_back({"pinned", "Pinned", own.unit, values});
    shown.layers.push_back({"minus_pinned", own.label + ", minus the pinned", own.unit, difference,
                            Layer::Role::Column, Grid(values.rows(), values.columns())});
    return shown;
}

} // namespace stipple
