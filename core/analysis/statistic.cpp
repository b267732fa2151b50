#include "core/analysis/statistic.h"

#include "core/analysis/product_density_statistic.h"
#include "core/analysis/study.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace stipple {

const std::vector<Statistic>& statistics() {
    static const std::vector<Statistic> all{productDensityStatistic()};
    return all;
}

const Statistic& statisticNamed(std::string_view name) {
    std::vector<std::string> names;
    for (const Statistic& statistic : statistics()) {
        if (statistic.name == name) {
            return statistic;
        }
        names.push_back(statistic.name);
    }
    throw SettingError("", inQuotes(name) + " is not a statistic. Choose from " + joined(names, ", ") + ".");
}

const Parameter* Statistic::find(std::string_view parameter) const {
    const auto found = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const Parameter& p) { return p.name == parameter; });
    return found == parameters.end() ? nullptr : &*found;
}

std::optional<Result> estimate(const Statistic& statistic, const Request& request) {
    for (const auto& [name, value] : request.settings) {
        if (!statistic.find(name)) {
            throw SettingError(name, statistic.name + " has no such setting. Leave it out.");
        }
    }
    if (!request.study.pattern().hasTimes()) {
        throw DataError("This pattern has no times, and " + statistic.name +
                            " needs them. If the file has times, say which column holds them.",
                        "time");
    }
    try {
        Result result = statistic.compute(request);
        result.statistic = statistic.name;
        return result;
    } catch (const Cancelled&) {
        return std::nullopt;
    }
}

} // namespace stipple
