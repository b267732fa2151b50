#include "core/methods/fits/matched_k.h"

#include "core/base/error.h"
#include "core/base/named.h"
#include "core/base/text.h"
#include "core/data/pattern_cache.h"
#include "core/methods/second_order/statistic.h"

#include <numbers>

namespace stipple {
namespace {

/// Up to 16, in whole steps if times are rounded.
std::string lagsToMatch(double last, double step) {
    const double stride = step > 0 ? step * std::ceil(last / step / 16) : last / 16;
    const double count = std::max(std::round(last / stride), 3.0);
    return exactText(stride) + ":" + exactText(count * stride) + ":" + exactText(count);
}

MatchedK matchedAt(const Request& request, const Settings& settings, KExcess excess) {
    const Method& statistic = matchedStatistic(excess);
    MatchedK matched{evaluate(statistic, {request.cache, settingsFor(statistic.parameters, settings),
                                          Precision::Exact, request.task}),
                     {},
                     {},
                     {}};
    const Tabulation& values = matched.estimate.values();
    EstimatedK& k = matched.k;
    k = {values.axes[0].values, {1}, values.estimate(), values.layers.front().poisson};
    if (k.r.size() < 3 || values.axes.back().values.size() < 3 || rangeOf(k.values.values()).empty()) {
        throw SettingError(k.r.size() < 3 ? "r" : values.axes.back().name,
                           "That leaves fewer than three lags with a value to fit to. Give more.");
    }
    if (values.axes.size() > 1) { // a rounded lag takes in half a step more
        k.t = values.axes[1].values;
        for (std::size_t j = 0; j < k.t.size(); ++j) {
            k.t[j] = k.poisson(k.r.size() - 1, j) / (2 * std::numbers::pi * k.r.back() * k.r.back());
        }
    }
    const double largest = rangeOf(k.poisson.values()).high;
    const bool isField = excess == logGaussianExcess;
    const Eigen::Vector3d lower(isField ? 0.01 : 1e-5 * largest, k.r.back() / 200, k.t.back() / 200);
    const Eigen::Vector3d upper(isField ? 10 : 1e5 * largest, 2 * k.r.back(), 4 * k.t.back());
    matched.bounds = {lower.head(std::ssize(values.axes) + 1).array().log(),
                      upper.head(std::ssize(values.axes) + 1).array().log()};
    matched.logs = leastContrast(k, excess, matched.bounds);
    return matched;
}

} // namespace

const Method& matchedStatistic(KExcess excess) {
    return excess == thomasExcess ? oneNamed(planarFunctions(), "planar-k", "statistic")
                                  : oneNamed(kFunctions(), "k", "statistic");
}

MatchedK matchK(const Request& request, KExcess excess) {
    Settings settings = request.settings;
    MatchedK matched = matchedAt(request, settings, excess);
    for (int round = 0; round < 4; ++round) {
        const Settings before = settings;
        const std::vector<Axis>& axes = matched.estimate.values().axes;
        for (std::size_t axis = 0; axis < axes.size(); ++axis) {
            const double longest = axes[axis].values.back();
            const double wanted = std::max((axis == 0 && excess != logGaussianExcess ? 5 : 3) *
                                               std::exp(matched.logs[Eigen::Index(axis) + 1]),
                                           longest / 4);
            if (settingOf(request.settings, axes[axis].name).empty() && wanted < 0.7 * longest) {
                settings[axes[axis].name] =
                    lagsToMatch(wanted, axis == 0 ? 0 : request.cache.pattern().timeStep());
            }
        }
        if (settings == before) {
            break;
        }
        matched = matchedAt(request, settings, excess);
    }
    return matched;
}

std::vector<LagValues> MatchedK::curves(KExcess excess) const {
    const Tabulation& values = estimate.values();
    std::vector<LagValues> all;
    for (std::size_t axis = 0; axis < values.axes.size(); ++axis) {
        const std::size_t count = values.axes[axis].values.size();
        const auto along = [&](const auto& valueAt) {
            return tabulated(count, [&](std::size_t at) {
                return axis == 0 ? valueAt(at, k.t.size() - 1) : valueAt(k.r.size() - 1, at);
            });
        };
        const Grid fitted = along([&](std::size_t i, std::size_t j) { return excess(logs, k.r[i], k.t[j]); });
        const std::string& unit = values.layers.front().unit;
        LagValues& curve = all.emplace_back();
        curve.axes = {values.axes[axis]};
        curve.theoryLabel = "The fit";
        curve.layers = {
            {"estimate",
             "K minus its Poisson value",
             unit,
             along([&](std::size_t i, std::size_t j) { return k.values(i, j) - k.poisson(i, j); }),
             Layer::Role::Figure,
             {},
             fitted},
            {"fitted", "The fit", unit, fitted}};
    }
    return all;
}

} // namespace stipple
