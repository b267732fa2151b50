#include "core/teaching/reproductions/reproduction.h"

#include "core/analysis/monte_carlo.h"
#include "core/data/pattern_cache.h"

namespace stipple {

const std::vector<Reproduction>& reproductions() {
    static const std::vector<Reproduction> all{productDensityTable(), rhinelandStudy(), kernelEfficiency(),
                                               orientationScenarios(), shotNoiseStudy()};
    return all;
}

StudyReport reproduce(const Reproduction& study, const Settings& settings, const Task& task) {
    requireKnown(study.parameters, settings, study.name);
    return study.compute(withDefaults(study.parameters, settings), task);
}

Recipe recipeInCube(const std::string& model, Settings parameters, double side, const Settings& settings,
                    std::size_t scenario) {
    static const Memo cubes;
    const std::shared_ptr<const PatternCache> cube = *cubes.get(std::to_string(side), [&] {
        return std::make_shared<const PatternCache>(
            Pattern({}, Window(Box{{0, side}, {0, side}}), {0, side}));
    });
    return {&modelNamed(model), cube, std::move(parameters),
            100 * seedParameter().countIn(settings) + scenario};
}

std::size_t replicatesIn(const Settings& settings) {
    return replicatesParameter(2).countIn(settings);
}

Task stepOf(const Task& task, std::size_t k, std::size_t steps) {
    return task.part(double(k) / double(steps), double(k + 1) / double(steps));
}

double shareAbove(const Grid& values, const Grid& limit) {
    std::vector<double> above;
    for (std::size_t cell = 0; cell < values.values().size(); ++cell) {
        if (const double gap = values.values()[cell] - limit.values()[cell]; !std::isnan(gap)) {
            above.push_back(gap > 0 ? 1 : 0);
        }
    }
    return meanOf(above);
}

} // namespace stipple
