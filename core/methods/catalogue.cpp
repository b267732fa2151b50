#include "core/methods/catalogue.h"

#include "core/base/text.h"
#include "core/methods/second_order/lag_plan.h"

#include <array>

namespace stipple {

const std::vector<Method>& statistics() {
    static const std::vector<Method> all = [] {
        std::vector<Method> list;
        for (const std::vector<Method>& family : {productDensityStatistics(),
                                                  kStatistics(),
                                                  {jStatistic(), orientationStatistic()},
                                                  markStatistics(),
                                                  intensityStatistics(),
                                                  localStatistics(),
                                                  planarStatistics(),
                                                  sphereStatistics()}) {
            list.insert(list.end(), family.begin(), family.end());
        }
        std::ranges::stable_sort(list, {}, &Method::question);
        return list;
    }();
    return all;
}

const std::vector<const Method*>& analyses() {
    static const std::vector<const Method*> all = [] {
        std::vector<const Method*> list;
        for (const std::vector<Method>* family : {&statistics(), &tests(), &fits()}) {
            std::ranges::transform(*family, std::back_inserter(list),
                                   [](const Method& each) { return &each; });
        }
        return list;
    }();
    return all;
}

Choice describe(Question question) {
    switch (question) {
    case Question::Clustering:
        return {"clustering", "Clustering: do events attract or repel?"};
    case Question::Direction:
        return {"direction", "Direction: do they line up?"};
    case Question::Separability:
        return {"separability", "Separability: do place and time interact?"};
    case Question::Local:
        return {"local", "Local: which events are the clustered ones?"};
    case Question::Places:
        return {"places", "Places alone: do they attract or repel, whatever their times?"};
    case Question::Globe:
        return {"globe", "On the globe: do events cluster, by great-circle distance?"};
    case Question::Test:
        return {"test", "Tests in one number: are events that are near in space near in time too?"};
    case Question::Fit:
        return {"fit", "Models: how wide, long and common are the outbreaks?"};
    default:
        return {"trend", "Trend: where and when are they common?"};
    }
}

std::vector<Parameter> smoothingParameters(Dimension dimension) {
    AxisParameters axis = axisParameters(dimension);
    std::erase_if(axis.bandwidth.choices,
                  [](const Choice& choice) { return choice.name == "cross-validation"; });
    if (dimension == Dimension::Length) {
        axis.kernel.advanced = false;
        axis.kernel.slides = true;
    }
    return axis.all();
}

std::string unitText(const Units& units, int lengthPower, int timePower) {
    constexpr std::array digits{"", "¹", "²", "³", "⁴"};
    std::vector<std::string> parts;
    for (const auto& [unit, power] : {std::pair{units.length, lengthPower}, {units.time, timePower}}) {
        if (power != 0 && unit.empty()) {
            return {};
        }
        if (power != 0) {
            parts.push_back(unit + (power < 0 ? "⁻" : "") + (power == 1 ? "" : digits.at(std::abs(power))));
        }
    }
    return joined(parts, " ");
}

} // namespace stipple
