#include "tests/support/simulated.h"

#include "core/analysis/dataset.h"
#include "core/analysis/examples.h"
#include "core/analysis/inference/simulations.h"
#include "core/analysis/models/model.h"
#include "tests/support/random_patterns.h"

namespace stipple::test {

StudyPtr simulatedStudy(const std::string& model, const Settings& settings, std::uint64_t seed,
                        double duration) {
    static const Window square = squareWindow(1);
    static const auto tables = std::make_shared<const WindowTables>(square);
    static const Memo arenas;
    const StudyPtr arena = *arenas.get(std::to_string(duration), [&] {
        return std::make_shared<const Study>(Pattern({}, square, {0, duration}));
    });
    return std::make_shared<const Study>(
        Pattern(simulate({&modelNamed(model), arena, settings, seed}).realisation.events, square,
                {0, duration}),
        Provenance{}, tables);
}

StudyPtr exampleStudy(const std::string& name) {
    return loadDataset(exampleNamed(name).source).study;
}

Result envelopeOf(const StudyPtr& study, const std::string& statistic, const Settings& settings,
                  const Settings& comparison) {
    return stipple::envelopeOf(study, statisticNamed(statistic), settings, {comparison});
}

} // namespace stipple::test
