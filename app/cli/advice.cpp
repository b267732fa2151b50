#include "app/cli/advice.h"

#include "core/methods/interaction/evenness.h"
#include "core/methods/second_order/bands.h"
#include "core/methods/simulation/null_model.h"

namespace stipple {

std::string adviceOn(const Analysis& analysis) {
    const Pattern& pattern = analysis.cache->pattern();
    const Method& method = *analysis.method;
    if (method.domain == Domain::Plane || !pattern.hasTimes()) {
        return {};
    }
    Settings given = analysis.settings;
    if (pattern.isOnSphere()) {
        given.insert(method.onSphere.begin(), method.onSphere.end());
    }
    const auto isLeft = [&](const Parameter& parameter) {
        const Parameter* own = method.find(parameter.name);
        return own != nullptr && own->fallback == parameter.fallback && !given.contains(parameter.name);
    };
    const bool isTest = analysis.comparison || method.verb == Verb::Test;
    const bool uniformNull = analysis.comparison
                                 ? !analysis.comparison->settings.contains(nullParameter().name)
                                 : isLeft(nullParameter());
    const bool uniformBand = !analysis.comparison && isLeft(bandParameter()) &&
                             !given.contains("correction") && !given.contains("intensity");
    const bool uniformValue = !isTest && method.takesEnvelope &&
                              method.find(bandParameter().name) == nullptr &&
                              isLeft(intensityParameters().source);
    const bool lagsOfWindow =
        isTest && isLeft(scaleParameter()) && !given.contains("r") && !given.contains("t");

    if ((uniformNull || uniformBand || uniformValue) && isUneven(pattern)) {
        return std::string("The places or times are uneven, which alone sets them apart from "
                           "uniform events. To ask whether they cluster beyond what place and "
                           "season explain, run \"stipple-cli overview\", or ") +
               (uniformNull   ? "add --null permute-times"
                : uniformBand ? "add --band permutation"
                              : "\"envelope\" with --null permute-times") +
               " --scale auto.";
    }
    return lagsOfWindow
               ? "The default lags follow the window and period, and can miss an effect at shorter ones. "
                 "\"stipple-cli overview\" tests every scale, and --scale auto follows the one that it finds."
               : "";
}

} // namespace stipple
