#include "core/api/stipple.h"

#include "core/base/error.h"
#include "core/data/examples.h"
#include "core/data/pattern_cache.h"
#include "core/export/csv.h"
#include "core/methods/models/simulated_dataset.h"
#include "core/methods/simulation/simulations.h"

namespace stipple {

struct PointPattern::Data : Dataset {};

namespace {

template <class Work>
auto guarded(const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Failure(error.what() +
                      (error.setting().empty() ? "" : " See the option \"" + error.setting() + "\"."));
    }
}

Settings settingsOf(const Options& options) {
    return {options.begin(), options.end()};
}

Dataset loadWith(Source source, const Options& input) {
    requireKnown(inputParameters(), settingsOf(input), "The input");
    for (const Parameter& parameter :
         inputParameters()) { // in their order, since a window resets its features
        if (input.contains(parameter.name)) {
            source.set(parameter.name, input.at(parameter.name));
        }
    }
    return loadDataset(std::move(source));
}

Answer answerOf(const Result& result) {
    Answer answer{{},
                  {result.figures.begin(), result.figures.end()},
                  {result.settings.begin(), result.settings.end()},
                  result.reading,
                  result.warnings};
    for (NumberColumn& column : columnsOf(result, false)) {
        answer.columns[column.name] = std::move(column.values);
    }
    for (const auto& [name, why] : result.idleSettings) {
        answer.warnings.push_back(std::string(name).append(" has no effect. ").append(why));
    }
    return answer;
}

} // namespace

PointPattern::PointPattern(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

PointPattern PointPattern::fromFile(const std::string& path, const Options& input) {
    return PointPattern(
        guarded([&] { return std::make_shared<const Data>(Data{loadWith({{path}}, input)}); }));
}

PointPattern PointPattern::fromExample(const std::string& name, const Options& input) {
    return PointPattern(guarded(
        [&] { return std::make_shared<const Data>(Data{loadWith(exampleNamed(name).source, input)}); }));
}

PointPattern PointPattern::fromCoordinates(const std::vector<double>& x, const std::vector<double>& y,
                                           const std::vector<double>& t, const Options& input) {
    if (x.size() != y.size() || x.size() != t.size()) {
        throw Failure("x, y and t differ in length. Give one of each for every event.");
    }
    std::string csv = "x,y,t\n";
    for (std::size_t k = 0; k < x.size(); ++k) {
        csv.append(numberCell(x[k]))
            .append(",")
            .append(numberCell(y[k]))
            .append(",")
            .append(numberCell(t[k]))
            .append("\n");
    }
    const Source source{
        InputFile::inMemory("The coordinates", csv),
        {},
        {{"x", "x"}, {"y", "y"}, {"time", "t"}, {"time-format", "number"}, {"decimal-mark", "point"}}};
    return PointPattern(guarded([&] { return std::make_shared<const Data>(Data{loadWith(source, input)}); }));
}

Answer PointPattern::events() const {
    const Pattern& pattern = data_->pattern();
    Answer answer{{},
                  {{"events", pattern.events().size()},
                   {"area", pattern.window().area()},
                   {"duration", pattern.period().length()}},
                  {},
                  {},
                  data_->warnings()};
    for (const Event& event : pattern.events()) {
        for (const auto& [name, value] : {std::pair{"x", event.place.x},
                                          {"y", event.place.y},
                                          {"t", event.time},
                                          {"event", event.row + 1.0}}) {
            answer.columns[name].push_back(value);
        }
    }
    return answer;
}

Answer PointPattern::estimate(const std::string& name, const Options& options) const {
    return guarded([&] {
        return answerOf(*stipple::estimate(methodNamed(name), {*data_->cache, settingsOf(options)}));
    });
}

Answer PointPattern::envelope(const std::string& statistic, const Options& options) const {
    return guarded([&] {
        Settings own = settingsOf(options);
        const Settings comparison = settingsFor(envelopeParameters(), own);
        std::erase_if(own, [&](const auto& setting) { return comparison.contains(setting.first); });
        return answerOf(envelopeOf(data_->cache, methodNamed(statistic), own, {comparison}));
    });
}

PointPattern PointPattern::simulate(const std::string& model, const Options& options,
                                    unsigned long long seed) const {
    return PointPattern(guarded([&] {
        const Recipe recipe{&modelNamed(model), frameFor(modelNamed(model), data_->cache),
                            settingsOf(options), seed};
        return std::make_shared<const Data>(
            Data{simulatedDataset(std::make_shared<const Simulation>(stipple::simulate(recipe)))});
    }));
}

} // namespace stipple
