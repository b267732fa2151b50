#include "core/teaching/reproductions/reproduction.h"

#include "core/analysis/monte_carlo.h"
#include "core/data/dataset.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/methods/catalogue.h"
#include "core/methods/run.h"

namespace stipple {

const std::vector<Reproduction>& reproductions() {
    static const std::vector<Reproduction> all{
        productDensityTable(), rhinelandStudy(), kernelEfficiency(), orientationScenarios(),
        shotNoiseStudy(),      germanyStudy(),   listaStudy()};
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

double meanOfThird(const Grid& values, bool ofDistances, std::size_t third) {
    std::vector<double> part;
    for (std::size_t i = 0; i < values.rows(); ++i) {
        for (std::size_t j = 0; j < values.columns(); ++j) {
            if ((ofDistances ? 3 * i / values.rows() : 3 * j / values.columns()) == third) {
                part.push_back(values(i, j));
            }
        }
    }
    return meanOf(part);
}

void addComparison(const std::string& source, const std::string& name, const std::string& null,
                   const Outcome& outcome, StudyReport& report) {
    const Tabulation& result = outcome.values();
    const Grid& upper = result.find("upper")->values;
    bool above = false;
    for (std::size_t j = 0; j < upper.columns(); ++j) {
        above = above || result.estimate()(0, j) > upper(0, j);
    }
    report.figures.push_back(
        {source, null, "above the upper surface at the shortest distance (1 = yes)", 1, double(above)});
    report.figures.push_back(
        {source, null, "share of the cells above", undefined, shareAbove(result.estimate(), upper)});
    report.exhibits.push_back(
        {name, source.substr(source.find("Figure")) + ": " + null, outcome.reading, result});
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

PublishedPattern::PublishedPattern(const std::string& example, Settings bandwidths, const Settings& given,
                                   std::size_t envelopes, const Task& task)
    : cache_(loadDataset(exampleNamed(example).source, task).cache), bandwidths_(std::move(bandwidths)),
      seed_(given.at("seed")), envelopes_(envelopes), task_(task) {}

Outcome PublishedPattern::estimated(const char* statistic, const Settings& settings) const {
    return *run({cache_, &methodNamed(statistic), settings}, {task_.quiet()}).outcome;
}

Outcome PublishedPattern::productDensity(Settings settings) const {
    settings.insert(bandwidths_.begin(), bandwidths_.end());
    return estimated("product-density", settings);
}

Outcome PublishedPattern::enveloped(Settings comparison) {
    comparison["seed"] = seed_;
    return *run({cache_, &methodNamed("product-density"), bandwidths_, {}, Comparison{comparison}},
                {stepOf(task_, done_++, envelopes_)})
                .outcome;
}

} // namespace stipple
