#include "core/methods/second_order/theory_layer.h"

#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/intensity/intensity_parameters.h"
#include "core/methods/second_order/lag_plan.h"
#include "core/simulators/theory.h"

#include <numbers>

namespace stipple {
namespace {

/// The model's value over the Poisson value at each lag; empty for a statistic that it says nothing of.
Grid ratioToPoisson(const Theory& theory, const Request& request, const Result& result) {
    const std::vector<double>& r = result.axes.front().values;
    std::vector<double> t = result.axes.back().values;
    if (!request.cache.pattern().hasTimes()) {
        if (result.statistic == "planar-k") {
            const Grid k = theory.kOver(r, {0.5});
            return tabulated(r.size(),
                             [&](std::size_t i) { return k(i, 0) / (std::numbers::pi * r[i] * r[i]); });
        }
        const bool smoothed =
            result.statistic == "planar-pair-correlation" || result.statistic == "planar-product-density";
        return smoothed ? tabulated(r.size(), [&](std::size_t i) { return theory.pairCorrelation(r[i], 1); })
                        : Grid();
    }
    if (result.statistic == "pair-correlation" || result.statistic == "product-density") {
        return tabulated(r.size(), t.size(),
                         [&](std::size_t i, std::size_t j) { return theory.pairCorrelation(r[i], t[j]); });
    }
    if (result.statistic != "k" && result.statistic != "k-forward") {
        return {};
    }
    const LagPlan time = LagPlan::cumulative(request, Dimension::Time);
    for (std::size_t j = 0; j < t.size(); ++j) {
        t[j] = time.sizeWithin(j) / 2; // rounded times count whole steps
    }
    const Grid k = theory.kOver(r, t);
    return tabulated(r.size(), t.size(), [&](std::size_t i, std::size_t j) {
        return k(i, j) / (2 * std::numbers::pi * r[i] * r[i] * t[j]);
    });
}

} // namespace

void addTheory(const Request& request, Result& result) {
    const std::shared_ptr<const Theory>& theory = request.cache.provenance().theory;
    const std::string kind = IntensitySource::in(result.settings).kind;
    if (!theory || (theory->needsReweighting && (kind == "constant" || kind == "number"))) {
        return;
    }
    const Grid ratio = ratioToPoisson(*theory, request, result);
    if (ratio.values().empty()) {
        return;
    }
    const Grid poisson = result.layers.front().poisson;
    const auto scaled = [&](double less) {
        return tabulated(ratio.rows(), ratio.columns(),
                         [&](std::size_t i, std::size_t j) { return (ratio(i, j) - less) * poisson(i, j); });
    };
    for (Layer& layer : result.layers) {
        if (layer.name == "estimate" || layer.name == "difference") {
            layer.theory = scaled(layer.name == "estimate" ? 0 : 1);
        } else if (layer.name == "ratio") {
            layer.theory = ratio;
        } else if (layer.name == "l" || layer.name == "l_difference") {
            layer.theory = layer.following(scaled(0));
        }
    }
    result.layers.push_back({"theory", "The model's value", result.layers.front().unit, scaled(0)});
}

} // namespace stipple
