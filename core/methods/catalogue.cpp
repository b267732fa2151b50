// The one list of the methods.

#include "core/methods/catalogue.h"

#include "core/base/named.h"
#include "core/methods/scan/scan_methods.h"

namespace stipple {

// Each is defined in its family's folder.
using Family = const std::vector<Method>&();
Family productDensities, kFunctions, directionalKFunctions, jFunctions, orientations, markFunctions,
    planarFunctions, sphereFunctions;
Family intensityMargins;
Family localStatistics, localValues, localTest, localGroups, localKnoxTest;
Family overview, multiscaleTest, nearRepeatTable, knoxTest, mantelTest, diggleTest, jacquezTest;
Family densityMap, riskMap;
Family poissonFit, triggerFits, contrastFits, shotNoiseFits;

const std::vector<const Method*>& methods() {
    static const std::vector<const Method*> all = [] {
        std::vector<const Method*> list;
        for (Family* family : {productDensities, kFunctions,      directionalKFunctions,
                               jFunctions,       orientations,    markFunctions,
                               planarFunctions,  sphereFunctions, intensityMargins,
                               localStatistics,  localValues,     localTest,
                               localGroups,      localKnoxTest,   overview,
                               multiscaleTest,   nearRepeatTable, knoxTest,
                               mantelTest,       diggleTest,      jacquezTest,
                               scanMethods,      densityMap,      riskMap,
                               poissonFit,       triggerFits,     contrastFits,
                               shotNoiseFits}) {
            std::ranges::transform(family(), std::back_inserter(list),
                                   [](const Method& method) { return &method; });
        }
        std::ranges::stable_sort(list, {}, [](const Method* method) { return method->heading.order; });
        return list;
    }();
    return all;
}

std::vector<const Method*> methodsUnder(Verb verb) {
    std::vector<const Method*> some = methods();
    std::erase_if(some, [&](const Method* method) { return method->verb != verb; });
    // Methods of the whole pattern come before those that build on a local statistic.
    std::ranges::stable_partition(some, [](const Method* method) { return !method->basis; });
    return some;
}

const Method& methodNamed(std::string_view name) {
    if (const auto found = std::ranges::find(methods(), name, &Method::name); found != methods().end()) {
        return **found;
    }
    std::vector<std::string> names;
    std::ranges::transform(methodsUnder(Verb::Estimate), std::back_inserter(names), &Method::name);
    throw notAmong(names, name, "statistic");
}

std::vector<const Method*> colouringMethods() {
    std::vector<const Method*> some = methods();
    std::erase_if(some, [](const Method* method) { return method->colouring.empty(); });
    return some;
}

const Method* colouringMethod(std::string_view word) {
    const auto found = std::ranges::find(methods(), word, &Method::colouring);
    return word.empty() || found == methods().end() ? nullptr : *found;
}

const Method& firstMethodFor(const Pattern& pattern) {
    return methodNamed(pattern.isOnSphere() ? "sphere-product-density"
                       : pattern.hasTimes() ? "product-density"
                                            : "planar-k");
}

} // namespace stipple
